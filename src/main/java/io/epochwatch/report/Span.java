package io.epochwatch.report;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.count.PeriodTallies;

/** A run of data between long gaps. */
public record Span(GpsTime first, GpsTime last) {
  public double seconds() {
    return last.secondsSince(first);
  }

  public boolean isShort() {
    return seconds() < PeriodTallies.SHORT_PIECE_SECONDS;
  }
}
