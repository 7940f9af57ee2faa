package io.epochwatch.qc.health;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Schedule;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Text;
import java.util.List;

/**
 * The health check for {@code frozen}. It reports a hung receiver, or one hung system, that repeats
 * the same observations under new time tags. The engine has already detected and removed the
 * repeats, and this class only counts them.
 */
final class FrozenValues implements Symptom {

  /**
   * The share of repeated epochs from which a system is frozen. It is well under a half, to catch
   * an output that repeats every other epoch.
   */
  private static final double SMALLEST_SHARE = 0.25;

  private final HysteresisAlarm alarm = new HysteresisAlarm(5, 10);

  // Per system, since the last evaluation: the number of epochs, and how many of them were repeats.
  private final int[] epochs = new int[GnssSystem.ALL.size()];
  private final int[] repeats = new int[epochs.length];

  /** A bit mask, by ordinal, of the systems that were frozen when last received. */
  private int frozen;

  /** A bit mask of the systems to name in the problem, or zero if the whole receiver is frozen. */
  private int named;

  private boolean epochWasAllRepeats;

  @Override
  public void count(CheckedEpoch checked) {
    Schedule schedule = checked.schedule();
    epochWasAllRepeats = schedule.hasFrozen() && checked.epoch().satelliteCount() == 0;
    for (int index = 0; index < epochs.length; index++) {
      GnssSystem system = GnssSystem.ALL.get(index);
      repeats[index] += schedule.isFrozen(system) ? 1 : 0;
      epochs[index] += schedule.isFrozen(system) || schedule.isDue(system) ? 1 : 0;
    }
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    for (int index = 0; index < epochs.length; index++) {
      if (epochs[index] > 0) {
        int bit = 1 << index;
        frozen = repeats[index] >= SMALLEST_SHARE * epochs[index] ? frozen | bit : frozen & ~bit;
      }
      epochs[index] = 0;
      repeats[index] = 0;
    }
    if (frozen != 0) {
      named = anyOtherIn(checked.epoch()) ? frozen : 0;
    }
    alarm.update(frozen != 0, frozen == 0, 0, seconds);
  }

  private boolean anyOtherIn(Epoch epoch) {
    boolean any = false;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      any |= (frozen & 1 << epoch.satellite(slot).system().ordinal()) == 0;
    }
    return any;
  }

  @Override
  public boolean invalidatesData() {
    return epochWasAllRepeats || (frozen != 0 && named == 0);
  }

  @Override
  public void report(List<Problem> problems) {
    if (!alarm.isRaised()) {
      return;
    }
    if (named == 0) {
      problems.add(
          new Problem(
              Cause.FROZEN,
              "",
              "The same ranges come again under new time tags: the receiver has hung"));
    } else {
      String names = Text.list(GnssSystem.names(named));
      problems.add(
          new Problem(
              Cause.FROZEN,
              names,
              "The same "
                  + names
                  + " ranges come again under new time tags: that output has hung"));
    }
  }

  @Override
  public void transfer(State state) {
    alarm.transfer(state);
    state.fill(epochs);
    state.fill(repeats);
    frozen = state.of(frozen);
    named = state.of(named);
    epochWasAllRepeats = state.of(epochWasAllRepeats);
  }
}
