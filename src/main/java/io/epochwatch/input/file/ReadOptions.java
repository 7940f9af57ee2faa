package io.epochwatch.input.file;

import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.input.filter.ObservationFilter;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * How files are read.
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
