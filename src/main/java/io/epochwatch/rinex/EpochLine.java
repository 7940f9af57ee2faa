package io.epochwatch.rinex;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.TimeScale;
import io.epochwatch.rinex.line.Line;

/**
 * Parses the first line of an epoch or event in a RINEX observation file: its date, its epoch flag
 * and its number of satellites. An instance knows the columns of either RINEX 2 or RINEX 3 and 4.
 */
public final class EpochLine {
  static final int POWER_FAILURE = 1;
  static final int STARTS_MOVING = 2;
  static final int NEW_SITE = 3;
  public static final int HEADER_FOLLOWS = 4;
  static final int SLIP_RECORDS = 6;

  private static final int VERSION2_FLAG_COLUMN = 28;
  private static final int FLAG_COLUMN = 31;

  private final boolean version2;
  private final int flagColumn;
  private final int monthColumn;

  EpochLine(boolean version2) {
    this.version2 = version2;
    flagColumn = version2 ? VERSION2_FLAG_COLUMN : FLAG_COLUMN;
    monthColumn = version2 ? 3 : 6;
  }

  int flag(Line line) {
    int column = flagColumn(line);
    return line.integer(column - 2, column + 1);
  }

  /**
   * The column of the line's flag. An undated event may have it in the other version's column:
   * RTKLIB 2.4.3 writes that of RINEX 3 into RINEX 2 files.
   */
  private int flagColumn(Line line) {
    return isEventAt(line, VERSION2_FLAG_COLUMN)
        ? VERSION2_FLAG_COLUMN
        : isEventAt(line, FLAG_COLUMN) ? FLAG_COLUMN : flagColumn;
  }

  /** Whether the line holds only an event's flag in this column, and its count after it. */
  private static boolean isEventAt(Line line, int column) {
    return line.at(column) >= '0' + STARTS_MOVING
        && line.at(column) < '0' + SLIP_RECORDS
        && (line.at(0) == '>' || line.at(0) == ' ')
        && line.isBlank(1, column)
        && Character.isDigit(line.at(column + 3))
        && line.isBlank(column + 4, line.length());
  }

  /** The number of satellites, or of an event's header lines. */
  int count(Line line) {
    int column = flagColumn(line);
    return line.integer(column + 1, column + 4);
  }

  /** A quick test for a line where an epoch is expected: whether it has a valid flag and count. */
  boolean fits(Line line) {
    int flag = flag(line);
    int column = flagColumn(line);
    return (version2 || line.at(0) == '>' || isEventAt(line, column))
        && !line.isBlank(column, column + 4)
        && flag >= 0
        && flag <= SLIP_RECORDS
        && count(line) >= 0;
  }

  /**
   * A stricter test, for finding the next epoch after damage. It also checks the date's fields,
   * because RINEX 2 has no {@code >} to mark an epoch line.
   */
  boolean isCertain(Line line) {
    if (!fits(line)) {
      return false;
    }
    if (isUndated(line)) {
      return flag(line) > POWER_FAILURE && line.isBlank(flagColumn(line) + 4, line.length());
    }
    for (int column = monthColumn; column < monthColumn + 12; column += 3) {
      if (line.at(column) != ' ' || line.integer(column, column + 3) < 0) {
        return false;
      }
    }
    return line.integer(1, monthColumn) >= 0 && line.integer(monthColumn, monthColumn + 3) > 0;
  }

  boolean isUndated(Line line) {
    return line.isBlank(1, flagColumn(line) - 2);
  }

  GpsTime time(Line line, TimeScale scale, LeapSeconds leapSeconds) {
    int at = monthColumn;
    GpsTime time =
        scale.toGps(
            line.integer(1, at),
            line.integer(at, at + 3),
            line.integer(at + 3, at + 6),
            line.integer(at + 6, at + 9),
            line.integer(at + 9, at + 12),
            line.real(at + 12, at + 23),
            leapSeconds);
    if (time == null) {
      throw line.damage(line.quote(1, at + 23) + " is not a date and time");
    }
    return time;
  }
}
