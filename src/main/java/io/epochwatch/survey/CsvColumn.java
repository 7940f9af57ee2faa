package io.epochwatch.survey;

import io.epochwatch.orbit.Geodetic;
import io.epochwatch.station.Expectation;
import io.epochwatch.text.Keyed;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a coordinates file in CSV, with their other headings and the range of their
 * numbers.
 */
enum CsvColumn implements Keyed {
  STATION,
  X(-7e6, 7e6),
  Y(-7e6, 7e6),
  Z(-7e6, 7e6),
  LATITUDE(-90, 90, "lat"),
  LONGITUDE(-180, 360, "lon", "long"),
  HEIGHT(Geodetic.LOWEST_GROUND_METERS, Geodetic.HIGHEST_GROUND_METERS, "ellipsoidalheight"),
  ANTENNA_HEIGHT(-Expectation.MAX_ANTENNA_HEIGHT_METERS, Expectation.MAX_ANTENNA_HEIGHT_METERS),
  ANTENNA(Double.NaN, Double.NaN, "antennatype"),
  RECEIVER(Double.NaN, Double.NaN, "receivertype");

  /**
   * A unit at the end of a heading. Only the units that the columns have are dropped, so that a
   * height in feet is not read as metres. U+FFFD is a degree sign in a code page.
   */
  private static final Pattern UNIT =
      Pattern.compile("[(\\[_](m|meters|metres|deg|degrees|°|\\x{FFFD})[)\\]]?$");

  private static final Pattern SEPARATORS = Pattern.compile("[\\h_#-]");

  final double least;
  final double most;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> otherHeadings;

  CsvColumn() {
    this(Double.NaN, Double.NaN);
  }

  CsvColumn(double least, double most, String... otherHeadings) {
    this.least = least;
    this.most = most;
    this.otherHeadings = List.of(otherHeadings);
  }

  boolean isNumber() {
    return !Double.isNaN(least);
  }

  /** The column with this heading, whatever its letter case and spacing; null if there is none. */
  static @Nullable CsvColumn headed(String heading) {
    String withoutUnit = UNIT.matcher(heading.toLowerCase(Locale.ROOT)).replaceFirst("");
    String word = SEPARATORS.matcher(withoutUnit).replaceAll("");
    for (CsvColumn column : values()) {
      if (word.equals(column.key().replace("_", "")) || column.otherHeadings.contains(word)) {
        return column;
      }
    }
    return null;
  }
}
