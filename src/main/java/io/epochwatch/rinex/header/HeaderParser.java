package io.epochwatch.rinex.header;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.TimeScale;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.rinex.line.Columns;
import io.epochwatch.rinex.line.FormatLine;
import io.epochwatch.rinex.line.HeaderLine;
import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.LineReader;
import io.epochwatch.rinex.line.Warnings;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Parses the header lines of a RINEX observation file into an {@link ObservationHeader} and the
 * station's metadata. It stays in use after the header, because events inside the file can carry
 * further header lines, such as a new antenna or a new list of observation types.
 */
public final class HeaderParser {
  private static final int MAX_HEADER_LINES = 20_000;
  private static final int MAX_CARRIED_LINES = 500;

  /** A position nearer to the Earth's centre, such as the usual 0 0 0, counts as not given. */
  private static final double MIN_RADIUS_METERS = 6.0e6;

  private static final double MAX_RADIUS_METERS = 5.0e7;

  /** The labels of the lines that {@code convert} copies unchanged to its output. */
  private static final Set<String> CARRIED =
      Set.of(
          "COMMENT",
          "SYS / PHASE SHIFT",
          "GLONASS COD/PHS/BIS",
          "SIGNAL STRENGTH UNIT",
          "LEAP SECONDS",
          "RCV CLOCK OFFS APPL",
          "SYS / DCBS APPLIED",
          "SYS / PCVS APPLIED",
          "ANTENNA: PHASECENTER",
          "ANTENNA: B.SIGHT XYZ",
          "ANTENNA: ZERODIR AZI",
          "ANTENNA: ZERODIR XYZ",
          "CENTER OF MASS: XYZ",
          "DOI",
          "LICENSE OF USE",
          "STATION INFORMATION");

  /** The lines that a header must have exactly once. */
  private static final List<String> MANDATORY =
      List.of(
          "MARKER NAME",
          "REC # / TYPE / VERS",
          "ANT # / TYPE",
          "ANTENNA: DELTA H/E/N",
          "TIME OF FIRST OBS");

  /** The lines that a header may have at most once. */
  private static final List<String> OPTIONAL =
      List.of("APPROX POSITION XYZ", "INTERVAL", "TIME OF LAST OBS", "LEAP SECONDS");

  /**
   * The mandatory and optional lines seen so far, by label, to detect missing and conflicting ones.
   */
  private final Map<String, HeaderLine> uniqueLines = new HashMap<>();

  private final FormatLine format;
  private final LeapSeconds leapSeconds;
  private final Warnings warnings;
  private final TypeTable types;
  private final Map<Satellite, Integer> channels = new TreeMap<>();
  private final List<String> carried = new ArrayList<>();

  /**
   * The lines that are parsed on demand, by label. The latest of each is kept, but the first of PGM
   * / RUN BY / DATE.
   */
  private final Map<String, HeaderLine> texts = new TreeMap<>();

  private TimeScale timeScale;
  private @Nullable Vector3 position;
  private Vector3 heightEastNorth = Vector3.ZERO;
  private Vector3 eccentricityXyz = Vector3.ZERO;

  public HeaderParser(FormatLine format, LeapSeconds leapSeconds, Warnings warnings) {
    this.format = format;
    this.leapSeconds = leapSeconds;
    this.warnings = warnings;
    this.types = new TypeTable(format.version());
    this.timeScale = TimeScale.ofSystem(format.system());
  }

  /** Reads up to END OF HEADER. */
  public void readHeader(LineReader lines) {
    for (int count = 0; lines.next(); count++) {
      if (count == MAX_HEADER_LINES) {
        throw lines
            .line()
            .damage(
                "the header has no "
                    + HeaderLine.END
                    + " line within the limit of "
                    + Text.count(MAX_HEADER_LINES)
                    + " lines");
      }
      HeaderLine line = HeaderLine.of(lines.line());
      if (line.label().equals(HeaderLine.END)) {
        types.check(lines.line(), warnings);
        if (position == null) {
          warnings.add(lines.line(), "the header gives no position");
        }
        checkValues(lines.line());
        return;
      }
      recordUniqueLine(line, lines.line());
      accept(line, lines.line());
    }
    throw lines.line().damage("the header has no " + HeaderLine.END + " line");
  }

  private void recordUniqueLine(HeaderLine line, Line where) {
    if (MANDATORY.contains(line.label()) || OPTIONAL.contains(line.label())) {
      HeaderLine earlier = uniqueLines.put(line.label(), line);
      if (earlier != null && !earlier.content().strip().equals(line.content().strip())) {
        warnings.add(
            where,
            "the header has two " + line.label() + " lines that differ; the later one counts");
      }
    }
  }

  /**
   * Whether {@code convert} copies an event's line with this label. It generates the other lines
   * itself.
   */
  public static boolean isKeptInEvents(String label) {
    return CARRIED.contains(label)
        || label.startsWith("MARKER ")
        || label.equals("OBSERVER / AGENCY");
  }

  public String markerName() {
    return line("MARKER NAME").text(0, 60);
  }

  public void accept(HeaderLine line, Line where) {
    switch (line.label()) {
      case "PGM / RUN BY / DATE" -> texts.putIfAbsent(line.label(), line);
      case "MARKER NAME",
          "MARKER NUMBER",
          "MARKER TYPE",
          "OBSERVER / AGENCY",
          "REC # / TYPE / VERS",
          "ANT # / TYPE",
          "INTERVAL",
          "TIME OF LAST OBS" ->
          texts.put(line.label(), line);
      case "TIME OF FIRST OBS" -> readTimeScale(line, where);
      case "APPROX POSITION XYZ" -> readPosition(line, where);
      case "ANTENNA: DELTA H/E/N" -> heightEastNorth = triple(line, where);
      case "ANTENNA: DELTA X/Y/Z" -> eccentricityXyz = triple(line, where);
      case "SYS / # / OBS TYPES", "# / TYPES OF OBSERV" -> types.readTypes(line, where);
      case "SYS / SCALE FACTOR", "OBS SCALE FACTOR" -> types.readFactors(line, where);
      case "GLONASS SLOT / FRQ #" -> readChannels(line);
      case "WAVELENGTH FACT L1/2" -> {
        if (line.number(0, 6) == 2 || line.number(6, 12) == 2) {
          warnings.add(where, "a squaring receiver's phases may slip by half cycles");
        }
      }
      default -> {
        if (CARRIED.contains(line.label()) && carried.size() < MAX_CARRIED_LINES) {
          carried.add(Columns.headerLine(line.content(), line.label()));
        }
      }
    }
  }

  private void checkValues(Line where) {
    for (String label : List.of("TIME OF FIRST OBS", "TIME OF LAST OBS")) {
      if (!line(label).content().isBlank() && time(label) == null) {
        warnings.add(where, label + " cannot be read and is ignored");
      }
    }
    List<String> interval = line("INTERVAL").words(0, HeaderLine.LABEL_COLUMN);
    if (!interval.isEmpty() && !(HeaderLine.number(interval.get(0)) >= 0)) {
      warnings.add(where, "INTERVAL cannot be read and is ignored");
    }
    HeaderLine leap = uniqueLines.get("LEAP SECONDS");
    GpsTime first = time("TIME OF FIRST OBS");
    if (leap != null && first != null && leap.number(0, 6) > 0) {
      int beidou = leap.text(24, 27).startsWith("BD") ? GpsTime.BEIDOU_OFFSET_SECONDS : 0;
      int known = leapSeconds.at(first) - beidou;
      if (leap.number(0, 6) != known) {
        warnings.add(
            where,
            "the header has "
                + leap.text(0, 6)
                + " leap seconds, but "
                + known
                + " are known for its date and are used");
      }
    }
  }

  private void readTimeScale(HeaderLine line, Line where) {
    texts.put(line.label(), line);
    List<String> words = line.words(0, HeaderLine.LABEL_COLUMN);
    if (words.size() > 6) {
      TimeScale named = TimeScale.named(words.get(6));
      if (named == null) {
        warnings.add(where, "the time system " + where.quote(44, 60) + " is unknown and ignored");
      } else {
        timeScale = named;
      }
    }
  }

  private void readPosition(HeaderLine line, Line where) {
    Vector3 given = triple(line, where);
    double radiusMeters = Math.sqrt(given.dot(given));
    position = radiusMeters > MIN_RADIUS_METERS && radiusMeters < MAX_RADIUS_METERS ? given : null;
  }

  /**
   * Reads three numbers, in the format 3F14.4 or separated by blanks. Returns zeros if they are
   * unreadable.
   */
  private Vector3 triple(HeaderLine line, Line where) {
    List<String> words = line.words(0, HeaderLine.LABEL_COLUMN);
    double[] values = new double[3];
    for (int i = 0; i < 3; i++) {
      String text = words.size() == 3 ? words.get(i) : line.text(14 * i, 14 * i + 14);
      values[i] = text.isEmpty() ? 0 : HeaderLine.number(text);
      if (!(Math.abs(values[i]) < MAX_RADIUS_METERS)) {
        warnings.add(where, line.label() + " cannot be read and is ignored");
        return Vector3.ZERO;
      }
    }
    return new Vector3(values[0], values[1], values[2]);
  }

  private void readChannels(HeaderLine line) {
    String text = line.text(0, HeaderLine.LABEL_COLUMN) + " ".repeat(7);
    for (int at = text.indexOf('R'); at >= 0; at = text.indexOf('R', at + 1)) {
      double slot = HeaderLine.number(text.substring(at + 1, at + 3).strip());
      double channel = HeaderLine.number(text.substring(at + 3, at + 6).strip());
      if (slot >= 1 && slot <= Satellite.MAX_NUMBER && ObservationHeader.isChannel(channel)) {
        channels.put(Satellite.of(GnssSystem.GLONASS, (int) slot), (int) channel);
      }
    }
  }

  public TypeTable types() {
    return types;
  }

  public TimeScale timeScale() {
    return timeScale;
  }

  public Map<Satellite, Integer> channels() {
    return channels;
  }

  public StationMetadata station() {
    HeaderLine receiver = line("REC # / TYPE / VERS");
    HeaderLine antenna = line("ANT # / TYPE");
    Enu eccentricity = new Enu(heightEastNorth.y(), heightEastNorth.z(), heightEastNorth.x());
    return new StationMetadata(
        receiver.text(20, 40),
        receiver.text(40, 60),
        receiver.text(0, 20),
        antenna.text(20, 40),
        antenna.text(0, 20),
        position == null ? null : position.plus(new LocalFrame(position).toEcef(eccentricity)),
        eccentricity,
        position != null);
  }

  public ObservationHeader header() {
    HeaderLine program = line("PGM / RUN BY / DATE");
    HeaderLine observer = line("OBSERVER / AGENCY");
    List<String> interval = line("INTERVAL").words(0, HeaderLine.LABEL_COLUMN);
    double intervalSeconds = interval.isEmpty() ? 0 : HeaderLine.number(interval.get(0));
    char system = format.system() == ' ' ? 'G' : format.system();
    return new ObservationHeader(
        format.version(),
        system,
        format.compact(),
        new ObservationHeader.Origin(
            program.text(0, 20),
            program.text(20, 40),
            program.text(40, 60),
            observer.text(0, 20),
            observer.text(20, 60)),
        new ObservationHeader.Marker(
            markerName(),
            line("MARKER NUMBER").text(0, 20),
            line("MARKER TYPE").text(0, 20),
            position,
            eccentricityXyz),
        station(),
        intervalSeconds > 0 ? intervalSeconds : Double.NaN,
        time("TIME OF FIRST OBS"),
        time("TIME OF LAST OBS"),
        typesBySystem(format.isVersion2() ? GnssSystem.ofLetter(system) : null),
        Collections.unmodifiableMap(new TreeMap<>(channels)),
        List.copyOf(carried),
        MANDATORY.stream().filter(label -> !uniqueLines.containsKey(label)).toList());
  }

  private Map<GnssSystem, List<ObservationType>> typesBySystem(@Nullable GnssSystem only) {
    Map<GnssSystem, List<ObservationType>> bySystem = new EnumMap<>(GnssSystem.class);
    for (GnssSystem system : only == null ? GnssSystem.ALL : List.of(only)) {
      if (types.count(system.letter()) > 0) {
        bySystem.put(system, types.types(system));
      }
    }
    return Collections.unmodifiableMap(bySystem);
  }

  private @Nullable GpsTime time(String label) {
    List<String> words = line(label).words(0, 43);
    if (words.size() < 6) {
      return null;
    }
    int[] date = new int[5];
    for (int i = 0; i < date.length; i++) {
      date[i] = (int) HeaderLine.number(words.get(i));
    }
    double second = HeaderLine.number(words.get(5));
    return timeScale.toGps(date[0], date[1], date[2], date[3], date[4], second, leapSeconds);
  }

  private HeaderLine line(String label) {
    return texts.getOrDefault(label, new HeaderLine("", label));
  }
}
