package io.epochwatch.rinex;

import io.epochwatch.rinex.line.HeaderLine;
import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.LineReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads the epochs of an uncompressed RINEX observation file for {@link ObservationReader}. It
 * follows the fixed columns of RINEX 2 (table A2) or of RINEX 3 and 4 (table A3).
 */
final class PlainBody implements EpochBody {
  private static final int FIELD_WIDTH = 16;
  private static final int VERSION2_FIELDS_PER_LINE = 5;
  private static final int VERSION2_SATELLITES_PER_LINE = 12;
  private static final int VERSION2_SATELLITE_COLUMN = 32;
  private static final int VERSION2_CLOCK_COLUMN = 68;
  private static final int CLOCK_COLUMN = 41;
  private static final int CLOCK_WIDTH = 15;

  private final LineReader lines;
  private final Line line;
  private final EpochAssembler assembler;
  private final boolean version2;
  private final int[] ids = new int[1000];
  private final long[] thousandths = new long[1000];
  private final byte[] digits = new byte[2000];

  PlainBody(LineReader lines, EpochAssembler assembler, boolean version2) {
    this.lines = lines;
    this.line = lines.line();
    this.assembler = assembler;
    this.version2 = version2;
  }

  @Override
  public @Nullable Line nextEpochLine() {
    return lines.nextNotBlank() ? line : null;
  }

  @Override
  public void readSatellites(Line epochLine, int count) {
    if (version2) {
      readSatelliteList(count);
    }
    for (int i = 0; i < count; i++) {
      if (version2) {
        readVersion2(ids[i], i == count - 1);
      } else {
        readVersion3(i, count);
      }
    }
  }

  @Override
  public boolean canBeginAt(Line candidate, EpochLine epochLine) {
    return epochLine.isCertain(candidate);
  }

  @Override
  public double readClockOffset(Line epochLine, int count, boolean wanted) {
    int from = version2 ? VERSION2_CLOCK_COLUMN : CLOCK_COLUMN;
    return wanted
        ? new HeaderLine(epochLine.text(), "").number(from, from + CLOCK_WIDTH)
        : Double.NaN;
  }

  private void readVersion3(int done, int count) {
    if (!lines.nextNotBlank()) {
      throw EpochBody.cutShort(line);
    }
    if (line.at(0) == '>') {
      throw line.damage("a new epoch begins after " + done + " of " + count + " satellites");
    }
    int id = assembler.id(line, 0);
    readFields(id, 3, 0, assembler.columnCount(id));
    assembler.add(id, thousandths, digits, line);
  }

  private void readSatelliteList(int count) {
    for (int i = 0; i < count; i++) {
      int place = i % VERSION2_SATELLITES_PER_LINE;
      if (i > 0 && place == 0 && !lines.next()) {
        throw EpochBody.cutShort(line);
      }
      ids[i] = assembler.id(line, VERSION2_SATELLITE_COLUMN + 3 * place);
    }
  }

  private void readVersion2(int id, boolean lastSatellite) {
    int count = assembler.columnCount(id);
    for (int first = 0; first < count; first += VERSION2_FIELDS_PER_LINE) {
      if (!lines.next()) {
        // The last satellite's last lines may be empty, and editors remove those at the end of a
        // file.
        if (first == 0 || !lastSatellite || !lines.isTerminated()) {
          throw EpochBody.cutShort(line);
        }
        line.start = line.end;
      }
      readFields(id, 0, first, Math.min(count, first + VERSION2_FIELDS_PER_LINE));
    }
    assembler.add(id, thousandths, digits, line);
  }

  private void readFields(int id, int firstColumn, int from, int to) {
    int length = line.length();
    for (int field = from, column = firstColumn; field < to; field++, column += FIELD_WIDTH) {
      thousandths[field] = column < length ? line.thousandths(column) : 0;
      if (thousandths[field] == 0 && line.at(column) == '*') {
        assembler.overflowed();
      }
      digits[2 * field] = (byte) line.at(column + Line.VALUE_WIDTH);
      digits[2 * field + 1] = (byte) line.at(column + Line.VALUE_WIDTH + 1);
    }
    if (to > 0 && !line.isBlank(firstColumn + (to - from) * FIELD_WIDTH, length)) {
      assembler.undeclaredColumns(id, line);
    }
  }
}
