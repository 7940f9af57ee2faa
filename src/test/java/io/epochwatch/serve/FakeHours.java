package io.epochwatch.serve;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.MeanSnapshot;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Makes the hourly entries of a station at 1 Hz with four graded signals. */
public final class FakeHours {
  private static final int HOUR = HourEntry.HOUR_SECONDS;

  private FakeHours() {}

  /** The start of the hour of GPS time that lies so many before the present one. */
  public static long hoursBefore(Instant now, int hours) {
    return HourEntry.hourOf(HourEntry.secondsOf(LeapSeconds.BUILT_IN.toGps(now)))
        - (long) HOUR * hours;
  }

  public static HourEntry healthy(long start) {
    return of(start, new HealthInterval(0, 0, "ok", List.of(), ""), 0, 12, 0.21, 45.5);
  }

  public static HourEntry down(long start) {
    HealthInterval verdict =
        new HealthInterval(
            0, 0, "down", List.of("stream_down"), "No observations for 12 s: connection refused");
    double none = Double.NaN;
    return new HourEntry(
        List.of(verdict.during((double) start, (double) (start + HOUR))),
        0,
        HOUR,
        1,
        GradeCounts.NONE.withExpectedSignals(100 * HOUR),
        false,
        none,
        none,
        none);
  }

  /** A whole hour under one verdict. One in a hundred of the signals is missing. */
  public static HourEntry of(
      long start,
      HealthInterval verdict,
      int missedEpochs,
      int slips,
      double multipathMeters,
      double cn0DbHz) {
    SortedMap<Signal, MeanSnapshot> multipath = new TreeMap<>();
    for (GnssSystem system : List.of(GnssSystem.GPS, GnssSystem.GALILEO)) {
      multipath.put(Signal.of(system, "1C"), new MeanSnapshot(240 * multipathMeters, 240));
      multipath.put(Signal.of(system, "5Q"), new MeanSnapshot(120 * multipathMeters, 240));
    }
    long epochs = (long) HOUR - missedEpochs;
    return new HourEntry(
        List.of(verdict.during((double) start, (double) (start + HOUR))),
        epochs,
        missedEpochs,
        1,
        new GradeCounts(99 * epochs, 100 * HOUR, slips, 16 * epochs, multipath),
        false,
        cn0DbHz,
        cn0DbHz - 3,
        0.25);
  }
}
