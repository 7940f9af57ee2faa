package io.epochwatch.qc.health;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Limit;
import io.epochwatch.gnss.StationSettings;
import io.epochwatch.qc.CheckedEpoch;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.state.State;
import java.util.List;

/**
 * Many slips on satellites that stand high, epoch after epoch. One faulty satellite is no burst,
 * and neither is one epoch at which all slip, as after a gap.
 */
final class SlipBurst implements Symptom {
  private static final double MEMORY_SECONDS = 15;
  private static final double MEMORY_EPOCHS = 15;
  private static final double FEWEST_EPOCHS = 3.5;
  private static final int MOST_SLIPS_PER_EPOCH = 8;
  private static final double TIMES_NORMAL = 3;
  private static final double LOWEST_DEGREES = 15;

  /** Stands in for the elevation where there is no orbit. */
  private static final double WEAKEST_DB_HZ = 35;

  private final Normal normalPerThousand = new Normal();
  private final Alarm alarm = new Alarm(10, 20);
  private double slips;
  private double epochsWithSlips;
  private double observations;
  private int lastSatellite = -1;

  @Override
  public void count(CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      observations += standsHigh(checked, slot) ? 1 : 0;
    }
    int slipped = 0;
    for (Finding finding : checked.continuity().findings()) {
      if (finding instanceof Slip slip && slip.satellite().index() != lastSatellite) {
        int slot = epoch.slotOf(slip.satellite());
        if (slot >= 0 && standsHigh(checked, slot)) {
          lastSatellite = slip.satellite().index();
          slipped++;
        }
      }
    }
    if (slipped > 0 && !(checked.stepSeconds() > 1.5 * checked.intervalSeconds())) {
      slips += Math.min(slipped, MOST_SLIPS_PER_EPOCH);
      epochsWithSlips++;
    }
  }

  private static boolean standsHigh(CheckedEpoch checked, int slot) {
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
    if (normalPerThousand.hasLearnt(Health.WARM_UP_SECONDS / 2)) {
      alarm.update(
          epochsWithSlips >= FEWEST_EPOCHS && perThousand >= limit,
          epochsWithSlips < 1 || perThousand < limit / 2,
          perThousand,
          seconds);
    }
    if (alarm.isCalm()
        && !(perThousand >= limit / 2 && normalPerThousand.hasLearnt(Health.WARM_UP_SECONDS / 2))) {
      normalPerThousand.learn(perThousand, seconds);
    }
    double fade =
        Math.max(
            0, 1 - seconds / Math.max(MEMORY_SECONDS, MEMORY_EPOCHS * checked.intervalSeconds()));
    slips *= fade;
    epochsWithSlips *= fade;
    observations *= fade;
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
    lastSatellite = state.of(lastSatellite);
  }
}
