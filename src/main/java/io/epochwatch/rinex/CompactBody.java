package io.epochwatch.rinex;

import io.epochwatch.rinex.line.HeaderLine;
import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.LineReader;
import io.epochwatch.rinex.line.RinexException;
import io.epochwatch.rinex.line.Warnings;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Compact RINEX 1 and 3 (Hatanaka 2008), decoded straight to numbers. An epoch is a line of changed
 * characters, a clock line, and a line of differences for each satellite.
 */
final class CompactBody implements EpochBody {
  // A clock offset is written as its digits without the point; so many units make a second.
  private static final double VERSION2_CLOCK_UNITS = 1e9;
  private static final double CLOCK_UNITS = 1e12;

  private final CompactSatellite clock = new CompactSatellite("the clock", 1, false);
  private final LineReader lines;
  private final Line line;
  private final ColumnRows assembler;
  private final Warnings warnings;
  private final boolean version2;
  private final Line epochLine = new Line();
  private final @Nullable CompactSatellite[] satellites = new CompactSatellite[ColumnRows.IDS];

  /** Counts epochs, and skips a number where all arcs begin anew. */
  private long serial;

  private boolean clockLinePassed;

  CompactBody(LineReader lines, ColumnRows assembler, Warnings warnings, boolean version2) {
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
      clockLinePassed = blanks == 2;
      return epochLine;
    }
    if (line.at(0) == (version2 ? '&' : '>')) {
      epochLine.end = 0;
      serial++;
    } else if (line.at(0) != ' ') {
      return line;
    }
    if (line.length() > epochLine.end) {
      Arrays.fill(epochLine.bytes, epochLine.end, line.length(), (byte) ' ');
      epochLine.end = line.length();
    }
    CompactSatellite.applyChanges(line.bytes, line.start, line.end, epochLine.bytes);
    epochLine.number = line.number;
    return epochLine;
  }

  /** An epoch that a receiver wrote twice differs in nothing, so its epoch line is empty. */
  private boolean isAfterRepeatedEpoch(int blanks) {
    boolean number = line.at(0) == '-' || (line.at(0) >= '0' && line.at(0) <= '9');
    return (blanks == 1 || blanks == 2)
        && number
        && epochLine.end > 0
        && !HeaderLine.of(line).isFirst();
  }

  @Override
  public double readClockOffset(Line epoch, int count, boolean wanted) {
    serial++;
    boolean passed = clockLinePassed;
    clockLinePassed = false;
    if (!passed && !lines.next() && count > 0) {
      throw EpochBody.cutShort(line);
    }
    if (passed || !wanted || !lines.hasLine() || line.isBlank()) {
      return Double.NaN;
    }
    try {
      clock.decode(line, serial);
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
    CompactSatellite satellite = satellites[id];
    if (satellite == null || satellite.thousandths.length != columns) {
      satellite = new CompactSatellite(ColumnRows.name(id), columns, version2);
      satellites[id] = satellite;
    }
    int before = lines.isTerminated() ? 0 : satellite.openArcs();
    if (columns > 0 && !satellite.decode(line, serial)) {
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

  /** A difference means nothing without the epoch before it, so only a fresh start will do. */
  @Override
  public boolean canBeginAt(Line candidate, EpochLine format) {
    return candidate.at(0) == (version2 ? '&' : '>') && format.isCertain(candidate);
  }
}
