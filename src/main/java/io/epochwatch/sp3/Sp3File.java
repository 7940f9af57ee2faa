package io.epochwatch.sp3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StepCounts;
import io.epochwatch.gnss.TimeScale;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.PreciseOrbit;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parses an SP3 precise orbit file, version a to d, into satellite positions and clocks for an
 * {@link OrbitTable}. A damaged line is recorded in {@link #damage()}, and reading continues after
 * it.
 */
public final class Sp3File {
  /** About 100 MB of heap, or four weeks of all systems at five minutes. */
  static final int MAX_ENTRIES = 1_000_000;

  private static final int MAX_DAMAGE_LISTED = 10;
  private static final Pattern FIRST_LINE =
      Pattern.compile("\\s*#[a-d][PV ][ \\d]{4} ", Pattern.CASE_INSENSITIVE);

  /** The format writes 999999.999999 for a missing clock, and makes the decimals optional. */
  private static final double NO_CLOCK_MICROSECONDS = 999_999;

  // Columns, counted from zero.
  private static final int FIRST_VALUE = 4;
  private static final int VALUE_WIDTH = 14;
  private static final int CLOCK_EVENT = 74;
  private static final int CLOCK_PREDICTED = 75;
  private static final int MANOEUVRE = 78;
  private static final int ORBIT_PREDICTED = 79;

  /** A line that could not be used, counted from 1. */
  public record Damage(long line, String cause) {}

  final List<Sp3Entry> entries = new ArrayList<>();

  /** In the order of the file. */
  final Set<GpsTime> epochs = new LinkedHashSet<>();

  private final LeapSeconds leapSeconds;
  private final Sp3Lines lines;
  private final List<Damage> damage = new ArrayList<>();
  private final SortedSet<String> otherSatellites = new TreeSet<>();
  private final Set<Satellite> inEpoch = new HashSet<>();
  private final StepCounts steps = new StepCounts(Integer.MAX_VALUE);
  private long damagedLines;
  private long missingPositions;
  private long declaredEpochs;
  private long epochLines;
  private int headers;
  private boolean inHeader = true;
  private boolean ended;
  private String timeSystem = "";
  private @Nullable GpsTime time;

  /** Reads the whole stream, unless it meets a fault after which nothing more can be read. */
  public Sp3File(InputStream in, LeapSeconds leapSeconds) {
    this.leapSeconds = leapSeconds;
    lines = new Sp3Lines(in);
    try {
      while (lines.next()) {
        line();
      }
      if (!ended && (epochLines < declaredEpochs || inEpoch.size() * epochLines < entries.size())) {
        throw new IOException(
            "the file is cut short, in epoch " + epochLines + " of " + declaredEpochs);
      }
    } catch (IOException e) {
      damage.add(new Damage(lines.number(), String.valueOf(e.getMessage())));
    }
  }

  /** Whether a file that begins with these bytes is SP3. */
  public static boolean recognises(byte[] head) {
    return FIRST_LINE.matcher(Sp3Lines.plain(new String(head, ISO_8859_1))).lookingAt();
  }

  public List<Damage> damage() {
    return List.copyOf(damage);
  }

  /** Warnings about the parts of the file that are not used. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (damagedLines > MAX_DAMAGE_LISTED) {
      warnings.add("damaged lines that are not listed: " + (damagedLines - MAX_DAMAGE_LISTED));
    }
    if (missingPositions > 0) {
      warnings.add("positions marked as missing: " + missingPositions);
    }
    if (!otherSatellites.isEmpty()) {
      warnings.add(
          "left out, since they are no navigation satellites: "
              + Text.printable(String.join(" ", otherSatellites)));
    }
    return warnings;
  }

  /** The usual time between epochs, whatever the header says; NaN with fewer than two. */
  double stepSeconds() {
    return steps.usualSeconds();
  }

  /** Parses the current line. It throws only for a fault that ends the reading. */
  private void line() throws IOException {
    try {
      if (lines.startsWith("*")) {
        epoch();
      } else if (lines.startsWith("P") && !inHeader) {
        position();
      } else if (lines.startsWith("EOF")) {
        ended = true;
      } else if (FIRST_LINE.matcher(lines.text()).lookingAt()) {
        beginHeader();
      } else if (lines.startsWith("%C") && timeSystem.isEmpty()) {
        timeSystem();
      } else if (!isUnused()) {
        throw new BadInputException(
            lines.quote(0, FIRST_VALUE + VALUE_WIDTH) + " is out of place in SP3");
      }
    } catch (BadInputException e) {
      if (++damagedLines <= MAX_DAMAGE_LISTED) {
        damage.add(new Damage(lines.number(), String.valueOf(e.getMessage())));
      }
    }
  }

  /**
   * Whether this is a valid line that is not needed: a velocity, a correlation, a comment, or one
   * of the header's lists and constants.
   */
  private boolean isUnused() {
    return Stream.of("V", "EP", "EV", "/*", "##", "+", "%").anyMatch(lines::startsWith);
  }

  /** Starts a header. This can happen again later, if several files were concatenated. */
  private void beginHeader() {
    headers++;
    inHeader = true;
    ended = false;
    timeSystem = "";
    time = null;
    String count = lines.field(32, 39);
    declaredEpochs += count.matches("\\d+") ? Integer.parseInt(count) : 0;
  }

  private void timeSystem() throws IOException {
    timeSystem = lines.field(9, 12);
    // Versions a and b have a filler here, and are in GPS time.
    if (!timeSystem.matches("GPS|GAL|QZS|IRN|BDT|BDS|TAI|UTC|GLO|CCC")) {
      throw new IOException(
          "the time system "
              + lines.quote(9, 12)
              + " is none of GPS, GAL, QZS, IRN, BDT, TAI, UTC and GLO");
    }
  }

  private void epoch() {
    GpsTime before = time;
    inHeader = false;
    ended = false;
    epochLines++;
    inEpoch.clear();
    time = null;
    GpsTime next = date();
    if (!epochs.add(next)) {
      throw new BadInputException("the epoch " + next + " comes a second time, and is left out");
    }
    if (before != null && next.isAfter(before)) {
      steps.add(next.nanos() - before.nanos());
    }
    time = next;
  }

  private GpsTime date() {
    String[] words = lines.text().substring(1).strip().split("\\s+", -1);
    try {
      int[] parts = Arrays.stream(words).limit(5).mapToInt(Integer::parseInt).toArray();
      double second = words.length == 6 ? Double.parseDouble(words[5]) : Double.NaN;
      if (!(second >= 0 && second < 61) || parts[0] < 1980 || parts[0] > 2200) {
        throw new DateTimeException("out of range");
      }
      LocalDateTime minute = LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4]);
      return toGps(minute).plusSeconds(second);
    } catch (NumberFormatException | DateTimeException e) {
      throw new BadInputException(lines.quote(1, 32) + " is not a date; its epoch is left out", e);
    }
  }

  /** Converts from the file's time system. Versions a and b name none, and are in GPS time. */
  private GpsTime toGps(LocalDateTime reading) {
    TimeScale scale = timeSystem.equals("TAI") ? TimeScale.TAI : TimeScale.named(timeSystem);
    return (scale == null ? TimeScale.GPS : scale).toGps(GpsTime.of(reading), leapSeconds);
  }

  private void position() throws IOException {
    GpsTime at = time;
    Satellite satellite = at == null ? null : satellite();
    if (at == null || satellite == null) {
      return;
    }
    if (!inEpoch.add(satellite)) {
      time = null;
      throw new BadInputException(
          satellite + " comes twice in one epoch; all up to the next epoch is left out");
    }
    Vector3 meters = new Vector3(value(0), value(1), value(2)).times(1000);
    if (meters.length() == 0) {
      missingPositions++;
      return;
    }
    if (!PreciseOrbit.isInOrbit(meters)) {
      throw new BadInputException(
          satellite
              + " cannot be "
              + Math.round(meters.length() / 1000)
              + " km from the Earth's centre");
    }
    if (entries.size() == MAX_ENTRIES) {
      throw new IOException("the file passes the limit of " + MAX_ENTRIES + " positions");
    }
    entries.add(
        new Sp3Entry(
            satellite,
            at,
            meters,
            clockSeconds(),
            lines.at(CLOCK_EVENT) == 'E',
            lines.at(MANOEUVRE) == 'M',
            lines.at(CLOCK_PREDICTED) == 'P' || lines.at(ORBIT_PREDICTED) == 'P',
            headers));
  }

  /**
   * Parses the line's satellite; null if it is no GNSS satellite, such as one in a low orbit.
   * Version a has no system letter, and means GPS.
   */
  private @Nullable Satellite satellite() {
    char letter = lines.at(1) == ' ' ? 'G' : lines.at(1);
    String digits = lines.field(2, FIRST_VALUE);
    if (letter < 'A'
        || letter > 'Z'
        || digits.isEmpty()
        || !digits.chars().allMatch(Character::isDigit)) {
      throw new BadInputException(lines.quote(1, FIRST_VALUE) + " is not a satellite");
    }
    GnssSystem system = GnssSystem.ofLetter(letter);
    int number = Integer.parseInt(digits);
    if (system == null || number < 1 || number > Satellite.MAX_NUMBER) {
      otherSatellites.add(letter + digits);
      return null;
    }
    return Satellite.of(system, number);
  }

  private double clockSeconds() {
    int from = FIRST_VALUE + 3 * VALUE_WIDTH;
    double micros = lines.field(from, from + VALUE_WIDTH).isEmpty() ? Double.NaN : value(3);
    // Some programs write zero for a clock that they do not have.
    return Math.abs(micros) < NO_CLOCK_MICROSECONDS && micros != 0 ? micros * 1e-6 : Double.NaN;
  }

  private double value(int index) {
    return lines.decimal(
        FIRST_VALUE + index * VALUE_WIDTH, FIRST_VALUE + (index + 1) * VALUE_WIDTH);
  }
}
