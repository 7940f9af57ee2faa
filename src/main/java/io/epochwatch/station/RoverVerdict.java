package io.epochwatch.station;

import io.epochwatch.gnss.GnssSystem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whether an RTK rover could use a stream now, as the RTCM decoder judges from its last seconds.
 * The health check for {@code unusable_stream} and the {@code rover} grade rest on it.
 *
 * @param judged false for data that is no RTCM, and until a decoder has seen enough epochs
 * @param faults those of the whole stream first
 * @param smoothedSystems the systems whose codes are flagged as smoothed, as bits by ordinal
 */
public record RoverVerdict(boolean judged, List<RoverFault> faults, int smoothedSystems) {
  public static final RoverVerdict UNKNOWN = new RoverVerdict(false, List.of(), 0);

  /**
   * A receiver holds phase lock well below this C/N0. So a missing phase on such a signal is a
   * fault of the stream, while on a weaker one it may be a fault of reception.
   */
  public static final double STRONG_DBHZ = 35;

  public RoverVerdict {
    faults = List.copyOf(faults);
  }

  /** The first fault that spoils the whole stream; null if there is none. */
  public @Nullable RoverFault streamFault() {
    return faults.isEmpty() || !faults.get(0).spoilsStream() ? null : faults.get(0);
  }

  public boolean isSmoothed(GnssSystem system) {
    return (smoothedSystems & 1 << system.ordinal()) != 0;
  }
}
