package io.epochwatch.rinex;

import io.epochwatch.rinex.line.HeaderLine;
import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.LineReader;
import io.epochwatch.rinex.line.RinexException;
import io.epochwatch.rinex.line.Warnings;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads the epochs of a Compact RINEX (Hatanaka) file, version 1 or 3, for {@link
 * ObservationReader}.
 *
 * <p>The format (Hatanaka 2008) stores each epoch as its difference from the one before: a line
 * with the changed characters of the epoch line, a line for the receiver clock offset, and a line
 * of numeric differences for each satellite. They are decoded straight to numbers, without
 * producing plain RINEX text first.
 */
final class HatanakaBody implements EpochBody {
  // A clock offset is written without its decimal point. These are its units in one second.
  private static final double VERSION2_CLOCK_UNITS = 1e9;
  private static final double CLOCK_UNITS = 1e12;

  private final HatanakaDecoder clock = new HatanakaDecoder("the clock", 1, false);
  private final LineReader lines;
  private final Line line;
  private final EpochAssembler assembler;
  private final Warnings warnings;
  private final boolean version2;
  private final Line epochLine = new Line();
  private final @Nullable HatanakaDecoder[] satellites = new HatanakaDecoder[EpochAssembler.IDS];

  /**
   * Numbers the epochs. A number is skipped where the file restarts its differences, which makes
   * every satellite's decoder start again.
   */
  private long epochNumber;

  private boolean clockLineSkipped;

  HatanakaBody(LineReader lines, EpochAssembler assembler, Warnings warnings, boolean version2) {
    this.lines = lines;
    this.line = lines.line();
    this.assembler = assembler;
    this.warnings = warnings;
    this.version2 = version2;
    epochLine.bytes = new byte[LineReader.MAX_LINE_BYTES];
  }

  @Override
  public @Nullable Line nextEpochLine() {
    int blanks = 0;
    do {
      if (!lines.next()) {
        return null;
      }
      blanks += line.isBlank() ? 1 : 0;
      // Version 3 reserves lines that begin with an ampersand for later use.
    } while ((!version2 && line.at(0) == '&') || line.isBlank());
    if (isAfterRepeatedEpoch(blanks)) {
      lines.pushBack();
      clockLineSkipped = blanks == 2;
      return epochLine;
    }
    if (line.at(0) == (version2 ? '&' : '>')) {
      epochLine.end = 0;
      epochNumber++;
    } else if (line.at(0) != ' ') {
      return line;
    }
    if (line.length() > epochLine.end) {
      Arrays.fill(epochLine.bytes, epochLine.end, line.length(), (byte) ' ');
      epochLine.end = line.length();
    }
    HatanakaDecoder.applyChanges(line.bytes, line.start, line.end, epochLine.bytes);
    epochLine.number = line.number;
    return epochLine;
  }

  /**
   * Whether the blank lines just skipped were an epoch. If a receiver wrote an epoch twice, no
   * character of the epoch line changes, so the compact line is empty.
   */
  private boolean isAfterRepeatedEpoch(int blanks) {
    boolean number = line.at(0) == '-' || (line.at(0) >= '0' && line.at(0) <= '9');
    return (blanks == 1 || blanks == 2)
        && number
        && epochLine.end > 0
        && !HeaderLine.of(line).isFirst();
  }

  @Override
  public double readClockOffset(Line epoch, int count, boolean wanted) {
    epochNumber++;
    boolean skipped = clockLineSkipped;
    clockLineSkipped = false;
    if (!skipped && !lines.next() && count > 0) {
      throw EpochBody.cutShort(line);
    }
    if (skipped || !wanted || !lines.hasLine() || line.isBlank()) {
      return Double.NaN;
    }
    try {
      clock.decode(line, epochNumber);
      return clock.thousandths[0] / (version2 ? VERSION2_CLOCK_UNITS : CLOCK_UNITS);
    } catch (RinexException e) {
      warnings.add(line, "a receiver clock offset cannot be read and is left out");
      return Double.NaN;
    }
  }

  @Override
  public void readSatellites(Line epoch, int count) {
    for (int i = 0; i < count; i++) {
      int column = (version2 ? 32 : 41) + 3 * i;
      if (epoch.at(column + 2) == ' ') {
        throw epoch.damage("the epoch line counts " + count + " satellites but names " + i);
      }
      int id = assembler.id(epoch, column);
      if (!lines.next()) {
        throw EpochBody.cutShort(line);
      }
      readSatellite(id);
    }
  }

  private void readSatellite(int id) {
    int columns = assembler.columnCount(id);
    HatanakaDecoder satellite = satellites[id];
    if (satellite == null || satellite.thousandths.length != columns) {
      satellite = new HatanakaDecoder(EpochAssembler.name(id), columns, version2);
      satellites[id] = satellite;
    }
    int before = lines.isTerminated() ? 0 : satellite.openArcs();
    if (columns > 0 && !satellite.decode(line, epochNumber)) {
      assembler.undeclaredColumns(id, line);
    }
    if (!lines.isTerminated()) {
      if (satellite.openArcs() < before) {
        throw EpochBody.cutShort(line);
      }
      warnings.add(line, "the last line has no line end, so its last value may be cut");
    }
    assembler.add(id, satellite.thousandths, satellite.digits, line);
  }

  /**
   * Differences depend on the epoch before, so reading can resume only at an uncompressed epoch
   * line.
   */
  @Override
  public boolean canBeginAt(Line candidate, EpochLine format) {
    return candidate.at(0) == (version2 ? '&' : '>') && format.isCertain(candidate);
  }
}
