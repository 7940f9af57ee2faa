package io.epochwatch.qc.health;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.sky.SkyMap;
import io.epochwatch.qc.health.stream.UnusableStream;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Schedule;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.StationSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the health of one station: warming up, ok, degraded or down. It passes the station's
 * epochs to every {@link Symptom} check, collects their problems, and emits a {@link HealthChange}
 * whenever the state or the list of problems changes. Each station engine owns one.
 *
 * <p>The checks run at three rates: they count at every epoch, evaluate about every 5 s, and scan
 * the sky every 30 s. Outages are detected from the ingester's heartbeats.
 */
public final class HealthMonitor implements State.Part {

  /**
   * The warm-up also needs this many evaluations, because a minute holds only two epochs at 30 s.
   */
  private static final int WARM_UP_EVALUATIONS = 10;

  /** Evaluating at this interval instead of at every epoch saves most of the work at 1 Hz. */
  private static final double EVALUATION_SECONDS = 5;

  private final Consumer<HealthChange> changes;
  private final Outage outage = new Outage();
  private final EventClock clock = new EventClock();
  private Symptoms symptoms = new Symptoms(new UnusableStream());
  private double sinceEvaluationSeconds;
  private double learntSeconds;
  private int evaluations;
  private long scanned;
  private boolean lastEvaluationWasFull = true;
  private HealthState healthState = HealthState.WARMING_UP;
  private List<Problem> problems = List.of();
  private @Nullable GpsTime since;

  /** Describes only the current epoch, so it is not stored in snapshots. */
  private boolean dataInvalid;

  public HealthMonitor(Consumer<HealthChange> changes) {
    this.changes = changes;
  }

  public HealthState state() {
    return healthState;
  }

  /** Returns the current problems, with the latest values in their texts. */
  public List<Problem> problems() {
    return problems;
  }

  /** Returns the problems that keep coming back, whether or not they are present now. */
  public List<Problem> recurringProblems() {
    return symptoms.recurring.recurring();
  }

  /** When the state last changed. */
  public @Nullable GpsTime since() {
    return since;
  }

  /**
   * Returns a view of the signals' deviations from their baselines, valid until the next record.
   */
  public SignalDeviations deviations() {
    return new SignalDeviations(symptoms.reception);
  }

  /**
   * Whether the last epoch was frozen, mixed with another source or from another site, so that
   * {@link #deviations} was not updated.
   */
  public boolean isDataInvalid() {
    return dataInvalid;
  }

  /** The half minute of GPS time that {@link #deviations} describes. */
  public long scannedHalfMinute() {
    return scanned;
  }

  public SkyMap skyPicture() {
    return symptoms.reception.obstruction.skyMap();
  }

  /** {@code unobserved} finds the satellites above the horizon that an epoch lacks. */
  public void epoch(
      CheckedEpoch checked, Supplier<List<Direction>> unobserved, StationSettings settings) {
    boolean wasDown = outage.isDown();
    outage.epoch(checked.intervalSeconds());
    for (Symptom check : symptoms.validityChecks) {
      check.count(checked);
    }
    List<Symptom> active = symptoms.others();
    dataInvalid = !active.contains(symptoms.reception.signals);
    for (Symptom symptom : active) {
      symptom.count(checked);
    }
    // Nothing can be evaluated until the station's interval is known.
    boolean intervalKnown = !Double.isNaN(checked.intervalSeconds());
    sinceEvaluationSeconds += intervalKnown ? checked.intervalSeconds() : 0;
    long halfMinute = checked.epoch().time().halfMinute();
    boolean scan =
        intervalKnown && halfMinute != scanned && !checked.schedule().awaitsSlowerSystem();
    boolean evaluation = scan || (intervalKnown && isEvaluationDue(checked.schedule()));
    if (evaluation) {
      lastEvaluationWasFull = checked.schedule().isFull();
      for (Symptom check : symptoms.validityChecks) {
        check.evaluate(checked, sinceEvaluationSeconds + 1e-6, settings);
      }
      for (Symptom symptom : active) {
        symptom.evaluate(checked, sinceEvaluationSeconds + 1e-6, settings);
      }
      learntSeconds += sinceEvaluationSeconds + 1e-6;
      evaluations = Math.min(WARM_UP_EVALUATIONS, evaluations + 1);
      sinceEvaluationSeconds = 0;
    }
    if (scan) {
      scanned = halfMinute;
      List<Direction> directions = new ArrayList<>(unobserved.get());
      directions.removeIf(direction -> !checked.schedule().isDue(direction.satellite().system()));
      for (Symptom symptom : active) {
        symptom.scan(checked, directions, settings);
      }
    }
    GpsTime time = clock.at(checked);
    if (evaluation || wasDown) {
      updateState(time);
    }
  }

  /**
   * If systems are sent at different rates, an evaluation waits briefly for an epoch that has them
   * all.
   */
  private boolean isEvaluationDue(Schedule schedule) {
    // Allow for rounding in sums of fractional intervals.
    double seconds = sinceEvaluationSeconds + 1e-6;
    if (!schedule.isFull()) {
      return seconds >= 2 * EVALUATION_SECONDS;
    }
    return seconds >= EVALUATION_SECONDS || (!lastEvaluationWasFull && sinceEvaluationSeconds > 0);
  }

  public void heartbeat(
      Heartbeat heartbeat, GpsTime time, double intervalSeconds, StationSettings settings) {
    symptoms.corruptFrames.heartbeat(heartbeat.counts());
    outage.heartbeat(heartbeat, intervalSeconds, settings);
    if (outage.isDown()) {
      updateState(clock.at(heartbeat, time));
    }
  }

  public void gap(Gap gap) {
    symptoms.missingEpochs.gap(gap);
  }

  /** Called when the metadata or the settings have changed. */
  public void metadata(StationMetadata metadata, StationSettings settings) {
    symptoms.changedMetadata.metadata(metadata, settings);
  }

  /** Discards all baselines and accepts this metadata. The station then warms up again. */
  public void acceptNormal(StationMetadata metadata, StationSettings settings) {
    symptoms.stream.acceptNormal();
    symptoms = new Symptoms(symptoms.stream);
    metadata(metadata, settings);
    learntSeconds = 0;
    evaluations = 0;
  }

  private void updateState(GpsTime time) {
    List<Problem> found = new ArrayList<>();
    HealthState state;
    if (outage.isDown()) {
      found.add(outage.problem());
      state = HealthState.DOWN;
    } else if (learntSeconds < Symptom.WARM_UP_SECONDS || evaluations < WARM_UP_EVALUATIONS) {
      state = HealthState.WARMING_UP;
    } else {
      found.addAll(symptoms.recurring.update(symptoms.problems(), time));
      state = found.isEmpty() ? HealthState.OK : HealthState.DEGRADED;
    }
    HealthState previous = healthState;
    boolean changed = state != previous || !areSame(found, problems);
    healthState = state;
    problems = List.copyOf(found);
    since = state != previous ? time : since;
    if (changed) {
      clock.recordEvent(time);
      changes.accept(new HealthChange(time, state, previous, problems));
    }
  }

  private static boolean areSame(List<Problem> some, List<Problem> others) {
    boolean same = some.size() == others.size();
    for (int i = 0; same && i < some.size(); i++) {
      same = some.get(i).isSameAs(others.get(i));
    }
    return same;
  }

  @Override
  public void transfer(State state) {
    outage.transfer(state);
    symptoms.transfer(state);
    sinceEvaluationSeconds = state.of(sinceEvaluationSeconds);
    learntSeconds = state.of(learntSeconds);
    evaluations = state.of(evaluations);
    healthState = state.of(healthState);
    problems =
        List.copyOf(
            state.list(problems, new Problem(Cause.STREAM_DOWN, "", ""), Problem::transfer));
    since = state.optional(since, new GpsTime(0), State::of);
    if (state.version() >= 2) {
      scanned = state.of(scanned);
      lastEvaluationWasFull = state.of(lastEvaluationWasFull);
      clock.transfer(state);
    } else if (since != null) {
      clock.recordEvent(since);
    }
  }
}
