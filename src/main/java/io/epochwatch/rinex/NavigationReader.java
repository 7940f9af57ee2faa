package io.epochwatch.rinex;

import static io.epochwatch.rinex.NavigationRecord.FIELDS_PER_LINE;
import static io.epochwatch.rinex.NavigationRecord.FIELD_WIDTH;
import static io.epochwatch.rinex.NavigationRecord.KEPLER_LINES;
import static io.epochwatch.rinex.NavigationRecord.STATE_VECTOR_LINES;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris.Message;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.TimeScale;
import io.epochwatch.rinex.line.FormatLine;
import io.epochwatch.rinex.line.HeaderLine;
import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.LineReader;
import io.epochwatch.rinex.line.RinexException;
import io.epochwatch.rinex.line.Warnings;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the broadcast ephemerides from a RINEX navigation file of version 2, 3 or 4.
 *
 * <p>A record is taken to end where the next one begins, and not after a fixed number of lines. So
 * extra lines, unknown kinds of record and damaged records do not affect the records that follow.
 */
public final class NavigationReader implements RinexReader {
  /** The version 4 messages that hold the orbit models of {@link Ephemeris}. */
  private static final Set<String> MESSAGES =
      Set.of("LNAV", "INAV", "FNAV", "D1", "D2", "FDMA", "SBAS");

  private static final int MAX_DAMAGED_RECORDS = 100;
  private static final int FIRST_YEAR = 1980;

  private final LineReader lines;
  private final Line line;
  private final LeapSeconds leapSeconds;
  private final Warnings warnings = new Warnings();
  private final double[] fields = new double[KEPLER_LINES * FIELDS_PER_LINE];
  private final int[] skipped = new int[GnssSystem.ALL.size()];
  private FormatLine format;

  /**
   * Whether records begin with the {@code >} line of version 4. This is learnt from the records,
   * because headers often name the wrong version.
   */
  private boolean titled;

  NavigationReader(LineReader lines, FormatLine format, LeapSeconds leapSeconds) {
    this.lines = lines;
    this.line = lines.line();
    this.format = format;
    this.leapSeconds = leapSeconds;
    skipHeader();
  }

  private void skipHeader() {
    while (lines.next()) {
      if (HeaderLine.of(line).label().equals(HeaderLine.END)) {
        return;
      }
    }
    throw line.damage("the header has no " + HeaderLine.END + " line");
  }

  @Override
  public List<String> warnings() {
    return warnings.list();
  }

  /**
   * The number of ephemerides skipped so far because their message type, such as CNAV, is not read.
   */
  public int skipped(GnssSystem system) {
    return skipped[system.ordinal()];
  }

  /**
   * Delivers every readable ephemeris. Afterwards it throws for the first damaged record, if any.
   */
  public void read(Consumer<Ephemeris> out) {
    RinexException first = null;
    for (int damaged = 0; ; damaged++) {
      if (damaged == MAX_DAMAGED_RECORDS) {
        throw line.damage(
            "more than the limit of "
                + MAX_DAMAGED_RECORDS
                + " records are damaged, so the rest is not read");
      }
      try {
        while (lines.nextNotBlank()) {
          Ephemeris ephemeris = readRecord(first != null);
          if (ephemeris != null) {
            out.accept(ephemeris);
          }
        }
        break;
      } catch (RinexException e) {
        if (first != null) {
          warnings.add(e.line(), e.reason());
        }
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }

  private @Nullable Ephemeris readRecord(boolean afterDamage) {
    if (HeaderLine.beginsFile(line)) {
      titled = false;
      lines.pushBack();
      format = FormatLine.read(lines);
      skipHeader();
      return null;
    }
    titled |= line.at(0) == '>';
    if (titled) {
      return line.at(0) == '>' ? readVersion4() : null;
    }
    if (beginsRecord()) {
      return line.at(1) > '9' && HeaderLine.of(line).isEndMark() ? null : readEphemeris(null);
    }
    if (afterDamage) {
      return null;
    }
    throw line.damage("a navigation record is due, not " + line.quote(0, line.length()));
  }

  /** Whether the record's year has four digits. Version 2 writes two digits. */
  private boolean hasLongYear() {
    return line.integer(4, 8) >= FIRST_YEAR && line.at(8) == ' ';
  }

  private boolean beginsRecord() {
    return line.at(0) != ' ' || line.at(1) != ' ';
  }

  private @Nullable Ephemeris readVersion4() {
    HeaderLine title = new HeaderLine(line.text(), "");
    GnssSystem system = GnssSystem.ofLetter(title.letter(6));
    if (!title.text(2, 5).equals("EPH") || system == null) {
      return null;
    }
    String message = title.text(10, 14);
    if (!MESSAGES.contains(message)) {
      skipped[system.ordinal()]++;
      return null;
    }
    if (!lines.nextNotBlank()) {
      throw line.damage("the file ends in the middle of a navigation record");
    }
    return readEphemeris(message.equals("FNAV") ? Message.FNAV : Message.INAV);
  }

  private @Nullable Ephemeris readEphemeris(@Nullable Message galileoMessage) {
    boolean lettered = Character.isLetter(line.at(0));
    int indent = lettered || hasLongYear() ? 4 : 3;
    char letter = lettered ? Character.toUpperCase(line.at(0)) : implicitLetter();
    GnssSystem system = GnssSystem.ofLetter(letter);
    int number = line.integer(lettered ? 1 : 0, indent - 1);
    if (!lines.isTerminated()) {
      throw line.damage("the file ends in the middle of a navigation record");
    }
    if (number < 0) {
      throw line.damage("a navigation record is due, not " + line.quote(0, line.length()));
    }
    if (system == null || number < 1 || number > Satellite.MAX_NUMBER) {
      warnings.add(line, line.quote(0, indent - 1) + " is no known satellite; skipped");
      readLines(indent, 0);
      return null;
    }
    Satellite satellite = Satellite.of(system, number);
    GpsTime time = time(indent, TimeScale.ofSystem(letter));
    boolean stateVector = NavigationRecord.isStateVector(system);
    int needed = stateVector ? STATE_VECTOR_LINES : KEPLER_LINES;
    long firstLine = line.number;
    Arrays.fill(fields, 0);
    readFields(indent, 0);
    int count = readLines(indent, needed);
    if (count < needed) {
      throw new RinexException(
          firstLine, "the record of " + satellite + " has " + count + " of " + needed + " lines");
    }
    return stateVector
        ? NavigationRecord.stateVector(satellite, time, fields, leapSeconds)
        : NavigationRecord.kepler(satellite, time, fields, galileoMessage);
  }

  /**
   * The system of a RINEX 2 record. It follows from the file type, because the record has no
   * letter.
   */
  private char implicitLetter() {
    return switch (format.type()) {
      case 'G' -> 'R';
      case 'H' -> 'S';
      case 'L', 'E' -> 'E';
      case 'J' -> 'J';
      default -> GnssSystem.ofLetter(format.system()) == null ? 'G' : format.system();
    };
  }

  private GpsTime time(int indent, TimeScale scale) {
    int at = hasLongYear() ? indent + 4 : indent + 2;
    GpsTime time =
        scale.toGps(
            line.integer(indent - 1, at),
            line.integer(at, at + 3),
            line.integer(at + 3, at + 6),
            line.integer(at + 6, at + 9),
            line.integer(at + 9, at + 12),
            line.real(at + 12, indent + FIELD_WIDTH),
            leapSeconds);
    if (time == null) {
      throw line.damage(line.quote(indent, indent + FIELD_WIDTH) + " is not a date and time");
    }
    return time;
  }

  /**
   * Reads to the end of the record and returns its number of lines. Only the first {@code needed}
   * are parsed.
   */
  private int readLines(int indent, int needed) {
    int count = 1;
    while (lines.nextNotBlank()) {
      if (beginsRecord() || HeaderLine.beginsFile(line)) {
        lines.pushBack();
        break;
      }
      if (count < needed) {
        readFields(indent, count);
      }
      count++;
    }
    return count;
  }

  private void readFields(int indent, int row) {
    if (!lines.isTerminated() && (line.length() - indent) % FIELD_WIDTH != 0) {
      if (line.at(line.length() - 1) > ' ') {
        throw line.damage("the file ends in the middle of a navigation record");
      }
    }
    for (int i = row == 0 ? 1 : 0; i < FIELDS_PER_LINE; i++) {
      int from = indent + i * FIELD_WIDTH;
      fields[row * FIELDS_PER_LINE + i] = line.real(from, from + FIELD_WIDTH);
    }
  }
}
