package io.epochwatch.input.filter;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Leaves out a stretch of time that a file holds a second time, as one does that was joined to
 * itself. The engine passes over short repeats, but would take a long one for a new start of time.
 */
public final class RepeatedSpanFilter implements Consumer<StationRecord> {
  /** A longer step back is a new start for the engine, and a longer one forward ends a stretch. */
  private static final double STEP_SECONDS = 60;

  /** Bounds the memory; later stretches are not remembered. */
  private static final int MOST_STRETCHES = 10_000;

  private final Consumer<StationRecord> out;

  /** The end of each stretch that has been passed on, by its start; without the present one. */
  private final TreeMap<GpsTime, GpsTime> stretches = new TreeMap<>();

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
      if (stretches.size() < MOST_STRETCHES) {
        stretches.put(start, last);
      }
      Map.Entry<GpsTime, GpsTime> earlier = stretches.floorEntry(time);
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

  /** In words, the first step back to a time that the file had not held yet. */
  public @Nullable String firstStepBack() {
    return firstStepBack;
  }
}
