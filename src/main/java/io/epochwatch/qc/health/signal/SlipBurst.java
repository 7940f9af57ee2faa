package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.health.symptom.Alarm;
import io.epochwatch.qc.health.symptom.Normal;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.BitSet;
import java.util.List;

/**
 * Many slips on many satellites that stand high, epoch after epoch. A few faulty satellites are no
 * burst, and neither is one epoch at which all slip, as after a gap.
 */
public final class SlipBurst implements Symptom {
  private static final double MEMORY_SECONDS = 15;
  private static final double MEMORY_EPOCHS = 15;
  private static final double FEWEST_EPOCHS = 3.5;
  private static final double FEWEST_SLIPS = 6;
  private static final double FEWEST_SATELLITES = 3;
  private static final double SMALLEST_SHARE_OF_SATELLITES = 0.15;
  private static final int MOST_SLIPS_PER_EPOCH = 8;
  private static final double TIMES_NORMAL = 3;
  private static final double LOWEST_DEGREES = 15;

  /**
   * A few chance slips can lift the rate just over its limit. So such a rate must last for as many
   * epochs at 30 s as at 1 Hz, and each look counts for no more than this.
   */
  private static final double MARGINAL_LOOK_SECONDS = 1.1;

  /** Stands in for the elevation where there is no orbit. */
  private static final double WEAKEST_DB_HZ = 35;

  private final Normal normalPerThousand = new Normal();
  private final Alarm alarm = new Alarm(10, 20);
  private double slips;
  private double epochsWithSlips;
  private double observations;

  /** The satellites that slipped in the present stretch of memory, and in the one before. */
  private BitSet slippedLately = new BitSet();

  private BitSet slippedEarlier = new BitSet();
  private double stretchSeconds;

  @Override
  public void count(CheckedEpoch checked) {
    observations += highSatellites(checked);
    if (checked.stepSeconds() > 1.5 * checked.intervalSeconds()) {
      return;
    }
    int slipped = 0;
    List<Finding> findings = checked.continuity().findings();
    for (int index = 0; index < findings.size(); index++) {
      if (findings.get(index) instanceof Slip slip) {
        int slot = checked.epoch().slotOf(slip.satellite());
        if (slot >= 0 && standsHigh(checked, slot)) {
          slippedLately.set(slip.satellite().index());
          slipped++;
        }
      }
    }
    slips += Math.min(slipped, MOST_SLIPS_PER_EPOCH);
    epochsWithSlips += slipped > 0 ? 1 : 0;
  }

  private static int highSatellites(CheckedEpoch checked) {
    int high = 0;
    for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
      high += standsHigh(checked, slot) ? 1 : 0;
    }
    return high;
  }

  /** SBAS signals are relayed from the ground, and their phases jump on their own. */
  private static boolean standsHigh(CheckedEpoch checked, int slot) {
    if (checked.epoch().satellite(slot).system() == GnssSystem.SBAS) {
      return false;
    }
    double elevation = checked.sky().elevationDegrees(slot);
    return Double.isNaN(elevation)
        ? !(checked.strongestDbHz(slot) < WEAKEST_DB_HZ)
        : elevation >= LOWEST_DEGREES;
  }

  @Override
  public void judge(CheckedEpoch checked, double seconds, StationSettings settings) {
    double perThousand = observations > 0 ? 1000 * slips / observations : 0;
    double limit =
        TIMES_NORMAL * normalPerThousand.value() + settings.limit(Limit.SLIPS_PER_THOUSAND);
    double many =
        Math.max(FEWEST_SATELLITES, SMALLEST_SHARE_OF_SATELLITES * highSatellites(checked));
    int satellites = slippedSatellites();
    boolean known = normalPerThousand.hasLearnt(WARM_UP_SECONDS / 2);
    boolean quiet = perThousand < limit / 2 || satellites < Math.max(FEWEST_SATELLITES, many / 2);
    if (known) {
      boolean bad =
          epochsWithSlips >= FEWEST_EPOCHS
              && slips >= FEWEST_SLIPS
              && perThousand >= limit
              && satellites >= many;
      boolean marginal = bad && perThousand < 2 * limit;
      double weightSeconds = marginal ? Math.min(seconds, MARGINAL_LOOK_SECONDS) : seconds;
      alarm.update(bad, quiet || epochsWithSlips < 1, perThousand, weightSeconds);
    }
    if (alarm.isCalm() && (quiet || !known)) {
      normalPerThousand.learn(perThousand, seconds);
    }
    forget(seconds, Math.max(MEMORY_SECONDS, MEMORY_EPOCHS * checked.intervalSeconds()));
  }

  private int slippedSatellites() {
    int count = slippedEarlier.cardinality();
    for (int index = slippedLately.nextSetBit(0);
        index >= 0;
        index = slippedLately.nextSetBit(index + 1)) {
      count += slippedEarlier.get(index) ? 0 : 1;
    }
    return count;
  }

  private void forget(double seconds, double memorySeconds) {
    double fade = Math.max(0, 1 - seconds / memorySeconds);
    slips *= fade;
    epochsWithSlips *= fade;
    observations *= fade;
    stretchSeconds += seconds;
    if (stretchSeconds >= memorySeconds) {
      stretchSeconds = 0;
      slippedEarlier.clear();
      slippedEarlier.or(slippedLately);
      slippedLately.clear();
    }
  }

  @Override
  public void report(List<Problem> problems) {
    if (alarm.isRaised()) {
      problems.add(
          new Problem(
              Cause.SLIP_BURST,
              "",
              Math.round(alarm.evidence())
                  + " cycle slips per 1,000 observations, normally "
                  + Problem.figure(normalPerThousand.value())
                  + ": interference, scintillation or a loose connector likely"));
    }
  }

  @Override
  public void transfer(State state) {
    normalPerThousand.transfer(state);
    alarm.transfer(state);
    slips = state.of(slips);
    epochsWithSlips = state.of(epochsWithSlips);
    observations = state.of(observations);
    slippedLately = state.of(slippedLately);
    slippedEarlier = state.of(slippedEarlier);
    stretchSeconds = state.of(stretchSeconds);
  }
}
