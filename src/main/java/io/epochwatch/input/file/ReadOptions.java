package io.epochwatch.input.file;

import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.input.filter.ObservationFilter;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings for reading input files: the date of captures, the leap seconds, and the
 * filter that says which observations to keep.
 *
 * @param date the day on which captures were recorded; null to learn the week from their messages
 */
public record ReadOptions(
    @Nullable LocalDate date, LeapSeconds leapSeconds, ObservationFilter filter) {
  public static final ReadOptions DEFAULT =
      new ReadOptions(null, LeapSeconds.BUILT_IN, ObservationFilter.NONE);

  public ReadOptions withDate(@Nullable LocalDate day) {
    return new ReadOptions(day, leapSeconds, filter);
  }

  public ReadOptions withFilter(ObservationFilter kept) {
    return new ReadOptions(date, leapSeconds, kept);
  }
}
