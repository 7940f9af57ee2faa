package io.epochwatch.input.filter;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.declared.DeclaredSpan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Drops the few epochs of a RINEX file whose dates lie far from those around them. One such date
 * would otherwise make the whole file look like a gap. The time tags of RTCM streams are checked by
 * the RTCM decoder instead.
 *
 * <p>Each jump in time starts a run of epochs, which is buffered. A run that reaches six epochs is
 * accepted. The shorter runs before it are dropped if they are out of order with their neighbours,
 * or isolated at an end of the file.
 */
public final class TimeTagOutlierFilter implements Consumer<StationRecord> {
  /** A step is a jump if it exceeds this many sampling intervals, or {@link #JUMP_SECONDS}. */
  private static final double JUMP_STEPS = 3;

  private static final double JUMP_SECONDS = 60;

  /** A short run this far from the rest is dropped if it is outside the file's declared span. */
  private static final double FAR_SECONDS = 600;

  /** A short run this far from the rest is kept only if it is inside the file's declared span. */
  private static final double ISOLATED_SECONDS = 12 * 3600;

  private static final int EPOCHS_TO_ACCEPT = 6;
  private static final int MAX_RUNS = 8;

  /** Bounds the memory that a flood of events after a lone epoch takes. */
  private static final int MAX_RECORDS_OF_RUN = 1000;

  /** Epochs that follow each other, and the other records among them. */
  private static final class Run {
    final List<StationRecord> records = new ArrayList<>();
    final GpsTime first;
    int epochs;

    Run(GpsTime first) {
      this.first = first;
    }
  }

  private final DeclaredSpan declaredSpan;
  private final Consumer<StationRecord> out;
  private final Consumer<GpsTime> outliers;
  private final List<Run> runs = new ArrayList<>();
  private @Nullable GpsTime lastAccepted;
  private @Nullable GpsTime previous;
  private double previousStepSeconds = Double.NaN;
  private double jumpSeconds = JUMP_SECONDS;

  /**
   * @param declaredSpan the span that the file's name or header declares
   * @param outliers receives the time of each dropped epoch
   */
  public TimeTagOutlierFilter(
      DeclaredSpan declaredSpan, Consumer<StationRecord> out, Consumer<GpsTime> outliers) {
    this.declaredSpan = declaredSpan;
    this.out = out;
    this.outliers = outliers;
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch && jumpsTo(epoch.time())) {
      if (runs.size() == MAX_RUNS) {
        pass(runs.remove(0));
      }
      runs.add(new Run(epoch.time()));
    }
    if (runs.isEmpty()) {
      pass(record);
      return;
    }
    Run run = runs.get(runs.size() - 1);
    run.records.add(record);
    run.epochs += record instanceof Epoch ? 1 : 0;
    if (run.epochs == EPOCHS_TO_ACCEPT || run.records.size() == MAX_RECORDS_OF_RUN) {
      finish();
    }
  }

  /**
   * Whether the step to this time is a jump. A step equal to the one before is not, so slowly
   * sampled data passes.
   */
  private boolean jumpsTo(GpsTime time) {
    double seconds = previous == null ? Double.NaN : time.secondsSince(previous);
    boolean even = Math.abs(seconds - previousStepSeconds) < GpsTime.TAG_TOLERANCE_SECONDS;
    previous = time;
    previousStepSeconds = seconds;
    if (even && seconds > 0) {
      jumpSeconds = Math.min(jumpSeconds, JUMP_STEPS * seconds);
    }
    return !(even && seconds > 0) && !(Math.abs(seconds) <= jumpSeconds);
  }

  /** Decides which of the buffered runs are outliers, and passes on the others. */
  public void finish() {
    Run longest = runs.stream().max(Comparator.comparingInt(run -> run.epochs)).orElse(null);
    for (int index = 0; index < runs.size(); index++) {
      Run run = runs.get(index);
      Run next = index + 1 < runs.size() ? runs.get(index + 1) : null;
      if (longest != null && run.epochs < EPOCHS_TO_ACCEPT && isOutlier(run, next, longest)) {
        drop(run);
      } else {
        pass(run);
      }
    }
    runs.clear();
    previous = lastAccepted;
  }

  private boolean isOutlier(Run run, @Nullable Run next, Run longest) {
    if (lastAccepted == null) {
      return run.epochs < longest.epochs
          && (run.first.secondsSince(longest.first) > jumpSeconds
              || isIsolated(run, longest.first));
    }
    boolean behind = lastAccepted.secondsSince(run.first) > jumpSeconds;
    if (next == null) {
      return behind || isIsolated(run, lastAccepted);
    }
    boolean ahead = run.first.secondsSince(next.first) > jumpSeconds;
    return next.first.isAfter(lastAccepted)
        ? behind || ahead
        : behind || isIsolated(run, lastAccepted);
  }

  private boolean isIsolated(Run run, GpsTime others) {
    double seconds = Math.abs(run.first.secondsSince(others));
    return seconds > ISOLATED_SECONDS
        ? !declaredSpan.holds(run.first)
        : seconds > FAR_SECONDS
            && declaredSpan.excludes(run.first)
            && !declaredSpan.excludes(others);
  }

  private void drop(Run run) {
    for (StationRecord record : run.records) {
      if (record instanceof Epoch epoch) {
        outliers.accept(epoch.time());
      } else {
        out.accept(record);
      }
    }
  }

  private void pass(Run run) {
    run.records.forEach(this::pass);
  }

  private void pass(StationRecord record) {
    lastAccepted = record instanceof Epoch epoch ? epoch.time() : lastAccepted;
    out.accept(record);
  }
}
