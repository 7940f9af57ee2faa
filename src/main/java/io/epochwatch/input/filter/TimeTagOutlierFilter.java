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
 * Leaves out the few epochs whose dates lie far from those around them. Taken at its word, one such
 * tag would turn a whole file into a gap. RTCM's tags are judged as they are dated ({@code
 * EpochDating}), and a lasting step back by {@code TimeLine}.
 *
 * <p>A jump in time begins a run of epochs, which is held until it is long enough to be believed.
 * The short runs before it are then judged by their neighbours.
 */
public final class TimeTagOutlierFilter implements Consumer<StationRecord> {
  /** A step of so many of the data's shortest ones is a jump, and so is any of over a minute. */
  private static final double JUMP_STEPS = 3;

  private static final double JUMP_SECONDS = 60;

  /** A lone epoch this far from the rest, and outside the claimed span, is no part of the file. */
  private static final double FAR_SECONDS = 600;

  /** At a file's end, a lone epoch this far from the rest needs a name or header to bear it out. */
  private static final double ISOLATED_SECONDS = 12 * 3600;

  private static final int BELIEVED_EPOCHS = 6;
  private static final int MOST_RUNS = 8;

  /** Bounds the memory that a flood of events after a lone epoch takes. */
  private static final int MOST_RECORDS_OF_RUN = 1000;

  /** Epochs that follow each other, and the other records among them. */
  private static final class Run {
    final List<StationRecord> records = new ArrayList<>();
    final GpsTime first;
    int epochs;

    Run(GpsTime first) {
      this.first = first;
    }
  }

  private final DeclaredSpan claim;
  private final Consumer<StationRecord> out;
  private final Consumer<GpsTime> strays;
  private final List<Run> runs = new ArrayList<>();
  private @Nullable GpsTime passed;
  private @Nullable GpsTime previous;
  private double previousStepSeconds = Double.NaN;
  private double jumpSeconds = JUMP_SECONDS;

  /** The claim is the span that the file is said to cover. */
  public TimeTagOutlierFilter(
      DeclaredSpan claim, Consumer<StationRecord> out, Consumer<GpsTime> strays) {
    this.claim = claim;
    this.out = out;
    this.strays = strays;
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch && jumpsTo(epoch.time())) {
      if (runs.size() == MOST_RUNS) {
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
    if (run.epochs == BELIEVED_EPOCHS || run.records.size() == MOST_RECORDS_OF_RUN) {
      finish();
    }
  }

  /** Slow data steps far at each epoch, but evenly. */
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

  /** Judges what is held, and passes it on. */
  public void finish() {
    Run longest = runs.stream().max(Comparator.comparingInt(run -> run.epochs)).orElse(null);
    for (int index = 0; index < runs.size(); index++) {
      Run run = runs.get(index);
      Run next = index + 1 < runs.size() ? runs.get(index + 1) : null;
      if (longest != null && run.epochs < BELIEVED_EPOCHS && isStray(run, next, longest)) {
        leaveOut(run);
      } else {
        pass(run);
      }
    }
    runs.clear();
    previous = passed;
  }

  private boolean isStray(Run run, @Nullable Run next, Run longest) {
    if (passed == null) {
      return run.epochs < longest.epochs
          && (run.first.secondsSince(longest.first) > jumpSeconds
              || isIsolated(run, longest.first));
    }
    boolean behind = passed.secondsSince(run.first) > jumpSeconds;
    if (next == null) {
      return behind || isIsolated(run, passed);
    }
    boolean ahead = run.first.secondsSince(next.first) > jumpSeconds;
    return next.first.isAfter(passed) ? behind || ahead : behind || isIsolated(run, passed);
  }

  private boolean isIsolated(Run run, GpsTime others) {
    double seconds = Math.abs(run.first.secondsSince(others));
    return seconds > ISOLATED_SECONDS
        ? !claim.holds(run.first)
        : seconds > FAR_SECONDS && claim.excludes(run.first) && !claim.excludes(others);
  }

  private void leaveOut(Run run) {
    for (StationRecord record : run.records) {
      if (record instanceof Epoch epoch) {
        strays.accept(epoch.time());
      } else {
        out.accept(record);
      }
    }
  }

  private void pass(Run run) {
    run.records.forEach(this::pass);
  }

  private void pass(StationRecord record) {
    passed = record instanceof Epoch epoch ? epoch.time() : passed;
    out.accept(record);
  }
}
