package io.epochwatch.antex;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.PhaseCentre;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Reads the receiver antennas of an ANTEX 1.x file, the Antenna Exchange Format of the IGS.
 *
 * <p>Satellite antennas are passed over, because both ends of a baseline see them alike. So are the
 * rows of variations by azimuth; see {@link PhaseCentre}. Files that were joined into one are read
 * as one, and so is a calibration that was cut out of a file without its header.
 */
public final class AntexReader {
  /** Far more than there are types of antenna. It bounds the memory that a file can take. */
  static final int MAX_ANTENNAS = 20_000;

  /** No antenna's phase centre lies this far from its reference point. */
  private static final double MAX_MILLIMETERS = 5_000;

  /** What a satellite's antenna has in place of a serial number. */
  private static final Pattern SATELLITE_CODE = Pattern.compile("[GRECJSI]\\d\\d");

  private static final String START_OF_ANTENNA = "START OF ANTENNA";
  private static final String END_OF_ANTENNA = "END OF ANTENNA";
  private static final String VERSION = "ANTEX VERSION / SYST";
  private static final int VARIATION_COLUMNS = 8;

  private final AntexLines lines;

  private record ZenithGrid(double firstDegrees, double stepDegrees, int count) {}

  private AntexReader(InputStream in) {
    lines = new AntexLines(in);
  }

  /**
   * The receiver antennas, in the file's order.
   *
   * @throws BadInputException with the line, if the file is no ANTEX file or is damaged
   */
  public static List<Calibration> read(InputStream in) throws IOException {
    return new AntexReader(in).readFile();
  }

  private List<Calibration> readFile() throws IOException {
    if (!lines.next() || !List.of(VERSION, START_OF_ANTENNA).contains(lines.label())) {
      throw lines.error("this is no ANTEX file, which has '" + VERSION + "' from column 61");
    }
    List<Calibration> calibrations = new ArrayList<>();
    do {
      switch (lines.label()) {
        case VERSION -> requireVersionOne();
        case "PCV TYPE / REFANT" -> requireAbsolute();
        case START_OF_ANTENNA -> readAntenna(calibrations);
        case END_OF_ANTENNA -> throw missing(START_OF_ANTENNA);
        default -> {}
      }
    } while (lines.next());
    return calibrations;
  }

  private void requireVersionOne() {
    String version = lines.field(0, 8);
    if (!version.startsWith("1.")) {
      throw lines.error("ANTEX version '" + Text.printable(version) + "' is not read; use 1.4");
    }
  }

  private void requireAbsolute() {
    if (lines.field(0, 1).equals("R")) {
      throw lines.error(
          "the calibrations are relative to a reference antenna; use absolute ones, such as"
              + " igs20.atx");
    }
  }

  private void readAntenna(List<Calibration> calibrations) throws IOException {
    advanceTo("TYPE / SERIAL NO");
    String type = AntennaType.parse(lines.field(0, 20)).toString();
    String serial = lines.field(20, 40);
    boolean onSatellite = SATELLITE_CODE.matcher(serial).matches();
    if (onSatellite) {
      advanceTo(END_OF_ANTENNA);
      return;
    }
    if (lines.field(0, 16).isEmpty()) {
      throw lines.error("the antenna has no name");
    }
    advanceTo("ZEN1 / ZEN2 / DZEN");
    ZenithGrid grid = readZenithGrid();
    // Systems that share a carrier have the same values, so the first is kept.
    Map<Double, PhaseCentre> byCarrier = new TreeMap<>();
    while (!nextInAntenna().equals(END_OF_ANTENNA)) {
      if (lines.label().equals("START OF FREQUENCY")) {
        readFrequency(grid, byCarrier);
      } else if (lines.label().equals("END OF FREQUENCY")) {
        throw missing("START OF FREQUENCY");
      }
    }
    if (byCarrier.isEmpty()) {
      throw lines.error("the antenna has no frequency of a known system");
    }
    if (calibrations.size() == MAX_ANTENNAS) {
      throw lines.error(
          "the file has more than the limit of " + Text.count(MAX_ANTENNAS, "antenna"));
    }
    calibrations.add(
        new Calibration(new AntennaModel(type, List.copyOf(byCarrier.values())), serial));
  }

  private ZenithGrid readZenithGrid() {
    double first = lines.decimal(2, 8);
    double last = lines.decimal(8, 14);
    double step = lines.decimal(14, 20);
    double count = Math.rint((last - first) / step) + 1;
    if (!(step > 0 && count >= 1 && count <= PhaseCentre.MAX_VARIATIONS)) {
      throw lines.error(
          "the zenith angles must rise, in at most " + PhaseCentre.MAX_VARIATIONS + " steps");
    }
    return new ZenithGrid(first, step, (int) count);
  }

  private void readFrequency(ZenithGrid grid, Map<Double, PhaseCentre> byCarrier)
      throws IOException {
    // As in RINEX 2, a blank system is GPS.
    String letter = lines.field(3, 4);
    GnssSystem system = letter.isEmpty() ? GnssSystem.GPS : GnssSystem.ofLetter(letter.charAt(0));
    int band = (int) lines.decimal(4, 6);
    advanceTo("NORTH / EAST / UP");
    double north = meters(0, 10);
    double east = meters(10, 20);
    Enu offset = new Enu(east, north, meters(20, 30));
    do {
      nextInAntenna();
    } while (lines.label().equals("COMMENT"));
    if (!lines.field(0, VARIATION_COLUMNS).equals("NOAZI")) {
      throw missing("NOAZI");
    }
    float[] variations = new float[grid.count];
    for (int i = 0; i < grid.count; i++) {
      variations[i] = (float) meters(VARIATION_COLUMNS * (i + 1), VARIATION_COLUMNS * (i + 2));
    }
    advanceTo("END OF FREQUENCY");
    Signal signal = system == null ? null : Signal.find(system, band, 'X');
    if (signal != null) {
      double carrierHz = signal.frequencyHz(0);
      byCarrier.putIfAbsent(
          carrierHz,
          new PhaseCentre(carrierHz, offset, grid.firstDegrees, grid.stepDegrees, variations));
    }
  }

  private double meters(int from, int to) {
    double millimeters = lines.decimal(from, to);
    if (Math.abs(millimeters) > MAX_MILLIMETERS) {
      throw lines.error(Text.brief(millimeters) + " mm is too large for a phase centre");
    }
    return millimeters / 1000;
  }

  /** Moves to a line that must come before the present block ends. */
  private void advanceTo(String label) throws IOException {
    while (!nextInAntenna().equals(label)) {
      boolean startsOrEndsBlock =
          lines.label().startsWith("START OF") || lines.label().startsWith("END OF");
      if (startsOrEndsBlock && !label.equals(END_OF_ANTENNA)) {
        throw missing(label);
      }
    }
  }

  /** Moves to the antenna's next line, and returns its label. */
  private String nextInAntenna() throws IOException {
    if (!lines.next()) {
      throw lines.error("the file is cut short in the middle of an antenna");
    }
    String label = lines.label();
    if (label.equals(START_OF_ANTENNA)) {
      throw missing(END_OF_ANTENNA);
    }
    return label;
  }

  private BadInputException missing(String label) {
    return lines.error("a line '" + label + "' is missing before this one");
  }
}
