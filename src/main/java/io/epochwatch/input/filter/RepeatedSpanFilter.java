package io.epochwatch.input.filter;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Drops a span of time that a RINEX file holds twice, as when a file was concatenated with itself.
 * The quality engine ignores short repeats by itself, but would treat a long one as a restart and
 * count its epochs again.
 */
public final class RepeatedSpanFilter implements Consumer<StationRecord> {
  /**
   * A longer step in either direction ends a span. The engine treats a longer step back as a
   * restart.
   */
  private static final double STEP_SECONDS = 60;

  /** Bounds the memory. Further spans are not remembered. */
  private static final int MAX_SPANS = 10_000;

  private final Consumer<StationRecord> out;

  /** The end of each finished span, by its start. */
  private final TreeMap<GpsTime, GpsTime> spans = new TreeMap<>();

  private @Nullable GpsTime start;
  private @Nullable GpsTime last;
  private boolean repeating;
  private long repeatedEpochs;
  private @Nullable String firstStepBack;

  public RepeatedSpanFilter(Consumer<StationRecord> out) {
    this.out = out;
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch && isRepeat(epoch.time())) {
      repeatedEpochs++;
    } else {
      out.accept(record);
    }
  }

  private boolean isRepeat(GpsTime time) {
    double seconds = last == null ? 0 : time.secondsSince(last);
    if (start != null && last != null && (repeating || Math.abs(seconds) > STEP_SECONDS)) {
      if (spans.size() < MAX_SPANS) {
        spans.put(start, last);
      }
      Map.Entry<GpsTime, GpsTime> earlier = spans.floorEntry(time);
      repeating = earlier != null && !time.isAfter(earlier.getValue());
      if (repeating) {
        return true;
      }
      if (seconds < 0 && firstStepBack == null) {
        firstStepBack = "time steps back from " + last + " to " + time;
      }
      start = time;
    }
    start = start == null ? time : start;
    last = time;
    return false;
  }

  public long repeatedEpochs() {
    return repeatedEpochs;
  }

  /** A warning about the first step back in time that was no repeat; null if there was none. */
  public @Nullable String firstStepBack() {
    return firstStepBack;
  }
}
