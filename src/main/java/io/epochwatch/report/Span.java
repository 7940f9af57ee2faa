package io.epochwatch.report;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.count.PeriodTallies;

/**
 * A span of GPS time in a report, with both ends included. It marks either a piece of data between
 * long gaps or an {@link Episode} of a health problem.
 */
public record Span(GpsTime first, GpsTime last) {
  public double seconds() {
    return last.secondsSince(first);
  }

  public boolean isShort() {
    return seconds() < PeriodTallies.SHORT_PIECE_SECONDS;
  }
}
