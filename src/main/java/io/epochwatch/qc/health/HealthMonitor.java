package io.epochwatch.qc.health;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.sky.SkyMap;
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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Judges a station against its own normal, and reports each change of the verdict. */
public final class HealthMonitor implements State.Part {
  private static final int WARM_UP_LOOKS = 10;
  private static final double LOOK_SECONDS = 5;

  private final Consumer<HealthChange> changes;
  private final Outage outage = new Outage();
  private final EventClock clock = new EventClock();
  private Symptoms symptoms = new Symptoms();
  private double sinceLookSeconds;
  private double learntSeconds;
  private int looks;
  private long surveyed;
  private boolean lastLookWasFull = true;
  private HealthState verdict = HealthState.WARMING_UP;
  private List<Problem> problems = List.of();
  private @Nullable GpsTime since;

  /** Of the epoch at hand, and so no part of the state. */
  private boolean spoilt;

  public HealthMonitor(Consumer<HealthChange> changes) {
    this.changes = changes;
  }

  public HealthState state() {
    return verdict;
  }

  /** With the latest evidence. */
  public List<Problem> problems() {
    return problems;
  }

  /** When the state last changed. */
  public @Nullable GpsTime since() {
    return since;
  }

  /** Valid until the next record. */
  public SignalDeviations departures() {
    return new SignalDeviations(symptoms.reception);
  }

  /** Whether the last epoch could not be taken for this station's, and gave no departures. */
  public boolean isSpoilt() {
    return spoilt;
  }

  /** The half minute of GPS time that {@link #departures} describes. */
  public long surveyedHalfMinute() {
    return surveyed;
  }

  public SkyMap skyPicture() {
    return symptoms.reception.obstruction.picture();
  }

  /** {@code unobserved} finds the satellites above the horizon that an epoch lacks. */
  public void epoch(
      CheckedEpoch checked, Function<Epoch, List<Direction>> unobserved, StationSettings settings) {
    boolean wasDown = outage.isDown();
    outage.epoch(checked.intervalSeconds());
    for (Symptom guard : symptoms.guards) {
      guard.count(checked);
    }
    List<Symptom> heeded = symptoms.others();
    spoilt = heeded.isEmpty();
    for (Symptom symptom : heeded) {
      symptom.count(checked);
    }
    // Where time starts, nothing can be weighed until the interval is known.
    boolean paced = !Double.isNaN(checked.intervalSeconds());
    sinceLookSeconds += paced ? checked.intervalSeconds() : 0;
    long halfMinute = checked.epoch().time().halfMinute();
    boolean survey = paced && halfMinute != surveyed && !checked.schedule().awaitsSlowerSystem();
    boolean look = survey || (paced && isTimeToLook(checked.schedule()));
    if (look) {
      lastLookWasFull = checked.schedule().isFull();
      for (Symptom guard : symptoms.guards) {
        guard.judge(checked, sinceLookSeconds + 1e-6, settings);
      }
      for (Symptom symptom : heeded) {
        symptom.judge(checked, sinceLookSeconds + 1e-6, settings);
      }
      learntSeconds += sinceLookSeconds + 1e-6;
      looks = Math.min(WARM_UP_LOOKS, looks + 1);
      sinceLookSeconds = 0;
    }
    if (survey) {
      surveyed = halfMinute;
      List<Direction> directions = new ArrayList<>(unobserved.apply(checked.epoch()));
      directions.removeIf(direction -> !checked.schedule().isDue(direction.satellite().system()));
      for (Symptom symptom : heeded) {
        symptom.survey(checked, directions, settings);
      }
    }
    GpsTime time = clock.at(checked);
    if (look || wasDown) {
      conclude(time);
    }
  }

  /** Where systems have different rates, a look waits a little for an epoch that has them all. */
  private boolean isTimeToLook(Schedule schedule) {
    // Sums of fractional intervals fall a hair short of whole seconds.
    double seconds = sinceLookSeconds + 1e-6;
    if (!schedule.isFull()) {
      return seconds >= 2 * LOOK_SECONDS;
    }
    return seconds >= LOOK_SECONDS || (!lastLookWasFull && sinceLookSeconds > 0);
  }

  public void heartbeat(
      Heartbeat heartbeat, GpsTime time, double intervalSeconds, StationSettings settings) {
    symptoms.corruptFrames.heartbeat(heartbeat.counts());
    outage.heartbeat(heartbeat, intervalSeconds, settings);
    if (outage.isDown()) {
      conclude(clock.at(heartbeat, time));
    }
  }

  public void gap(Gap gap) {
    symptoms.missingEpochs.gap(gap);
  }

  public void metadata(StationMetadata metadata) {
    symptoms.changedMetadata.metadata(metadata);
  }

  /** Forgets the normal; the station warms up again from its next epochs. */
  public void acceptNormal(StationMetadata metadata) {
    symptoms = new Symptoms();
    metadata(metadata);
    learntSeconds = 0;
    looks = 0;
  }

  private void conclude(GpsTime time) {
    List<Problem> found = new ArrayList<>();
    HealthState state;
    if (outage.isDown()) {
      found.add(outage.problem());
      state = HealthState.DOWN;
    } else if (learntSeconds < Symptom.WARM_UP_SECONDS || looks < WARM_UP_LOOKS) {
      state = HealthState.WARMING_UP;
    } else {
      found.addAll(symptoms.problems());
      state = found.isEmpty() ? HealthState.OK : HealthState.DEGRADED;
    }
    HealthState previous = verdict;
    boolean changed = state != previous || !areSame(found, problems);
    verdict = state;
    problems = List.copyOf(found);
    since = state != previous ? time : since;
    if (changed) {
      clock.told(time);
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
    sinceLookSeconds = state.of(sinceLookSeconds);
    learntSeconds = state.of(learntSeconds);
    looks = state.of(looks);
    verdict = state.of(verdict);
    problems =
        List.copyOf(
            state.list(problems, new Problem(Cause.STREAM_DOWN, "", ""), Problem::transfer));
    since = state.optional(since, new GpsTime(0), State::of);
    if (state.version() >= 2) {
      surveyed = state.of(surveyed);
      lastLookWasFull = state.of(lastLookWasFull);
      clock.transfer(state);
    } else if (since != null) {
      clock.told(since);
    }
  }
}
