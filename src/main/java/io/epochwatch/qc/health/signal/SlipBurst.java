package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.health.sky.SkyBaseline;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.timing.IntervalEstimator;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.Ewma;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/**
 * The health check for {@code slip_burst}, which reports far more cycle slips than are normal for
 * the satellites' directions. With rates in slips per 1,000 observations, the threshold is {@code 3
 * × expected rate + limit}, or more at a station whose rate fluctuates.
 *
 * <p>The slips must come from several satellites and several epochs, so neither one faulty
 * satellite nor one epoch at which all slip is a burst. Low and weak satellites, and those behind
 * an obstruction or an irregular ionosphere, are left out.
 */
public final class SlipBurst implements Symptom {

  /** The counts decay over this time, or over {@code MEMORY_EPOCHS} if that is longer. */
  private static final double MEMORY_SECONDS = 15;

  private static final double MEMORY_EPOCHS = 15;

  /**
   * The epochs needed for a baseline. Fewer might all fall into a quiet spell at a site that slips
   * often.
   */
  private static final double EPOCHS_TO_KNOW = 40;

  /**
   * Slips at fewer epochs are a single disturbance. The count decays, so this needs at least four
   * epochs.
   */
  private static final double FEWEST_EPOCHS = 3.5;

  private static final double FEWEST_SLIPS = 5;

  /**
   * Slips on fewer satellites point to those satellites or their paths, and not to the receiver.
   */
  private static final double FEWEST_SATELLITES = 3;

  private static final double SMALLEST_SHARE_OF_SATELLITES = 0.15;
  private static final double TIMES_BASELINE = 3;

  /**
   * The multiple is large because slips come in clusters when several satellites pass behind trees
   * together.
   */
  private static final double THRESHOLD_SIGMAS = 11;

  /**
   * Caps the part of the threshold that comes from the station's noise, at one slip in four
   * observations.
   */
  private static final double MOST_EXCUSED_PER_THOUSAND = 250;

  /**
   * Lower satellites slip at a healthy station too, because they are weak and have strong
   * multipath.
   */
  private static final double LOWEST_DEGREES = 15;

  /**
   * Caps the time that an epoch counts for while the rate is under twice the threshold. A few
   * chance slips can cause such a rate, so it must last for as many epochs at 30 s as at 1 Hz.
   */
  private static final double MARGINAL_EPOCH_SECONDS = 1.1;

  /** Without an orbit, this minimum C/N0 replaces the elevation mask. */
  private static final double WEAKEST_DB_HZ = 35;

  /** A satellite this much weaker than the station's usual strongest is taken to be obstructed. */
  private static final double SHADED_DB = 12;

  /**
   * A cell's rate is shrunk towards the station's with this weight, so it counts fully after
   * several passes.
   */
  private static final double CELL_PRIOR_SECONDS = 3600;

  /** ROTI needs five samples of 30 s to show a storm that has begun suddenly. */
  private static final double SECONDS_FOR_ROTI = 150;

  private final SkyBaseline sky;
  private final Predicate<Satellite> isHidden;
  private final WeakOrLostSignals signals;
  private final Ewma baselinePerThousand = new Ewma();
  private final Ewma bestDbHz = new Ewma();

  /** The threshold on the rate minus the expected rate, in slips per 1,000 observations. */
  private final AdaptiveThreshold excess = new AdaptiveThreshold(THRESHOLD_SIGMAS, 10, 20);

  private final RecentSlips recent = new RecentSlips();
  private double epochsWithSlips;
  private double observations;
  private double expectedSlips;

  /** The satellites that have slipped since the last evaluation. */
  private BitSet slippedNow = new BitSet();

  private int epochsNow;

  /** The time left in which slips are put down to a surge of the ionosphere. */
  private double surgeSeconds;

  /** Recomputed at each evaluation, so it is not stored in snapshots. */
  private final BitSet countedSlots = new BitSet();

  /**
   * @param isHidden whether a satellite is behind a reported obstruction
   * @param signals tells when weak or returning signals explain the slips
   */
  SlipBurst(SkyBaseline sky, Predicate<Satellite> isHidden, WeakOrLostSignals signals) {
    this.sky = sky;
    this.isHidden = isHidden;
    this.signals = signals;
  }

  boolean isReported() {
    return excess.alarm().isRaised();
  }

  @Override
  public void count(CheckedEpoch checked) {
    epochsNow++;
    if (checked.continuity().ionosphereSurges() && !checked.ionosphere().isDisturbed()) {
      surgeSeconds = SECONDS_FOR_ROTI;
    }
    if (IntervalEstimator.isLong(checked.stepSeconds(), checked.intervalSeconds())) {
      return;
    }
    boolean slipped = false;
    List<Finding> findings = checked.continuity().findings();
    for (int index = 0; index < findings.size(); index++) {
      if (findings.get(index) instanceof Slip slip) {
        int slot = checked.epoch().slotOf(slip.satellite());
        if (slot >= 0
            && isEligible(checked, slot, checked.strongestDbHz(slot))
            && isTrusted(slip, checked, slot)) {
          slippedNow.set(slip.satellite().index());
          recent.add(slip.satellite(), 1);
          slipped = true;
        }
      }
    }
    epochsWithSlips += slipped ? 1 : 0;
  }

  /**
   * Whether the satellite's slips count. SBAS is left out: its signals are relayed from the ground,
   * and their phases jump on their own.
   */
  private boolean isEligible(CheckedEpoch checked, int slot, double dbHz) {
    Satellite satellite = checked.epoch().satellite(slot);
    double elevation = checked.sky().elevationDegrees(slot);
    return satellite.system() != GnssSystem.SBAS
        && (Double.isNaN(elevation) ? !(dbHz < WEAKEST_DB_HZ) : elevation >= LOWEST_DEGREES)
        && !(dbHz < bestDbHz.value() - SHADED_DB)
        && !checked.ionosphere().isIrregular(satellite)
        && !isHidden.test(satellite);
  }

  /**
   * Whether a slip counts. A loss-of-lock flag on a phase that did not jump does not. Without an
   * orbit, the slipped signal itself must be strong.
   */
  private static boolean isTrusted(Slip slip, CheckedEpoch checked, int slot) {
    Epoch epoch = checked.epoch();
    for (Slip.Size size : slip.sizes()) {
      int row = epoch.rowOf(slot, size.signal());
      Long cycles = size.cycles();
      boolean weak =
          !checked.sky().hasOrbit(slot) && row >= 0 && epoch.cn0DbHz(row) < WEAKEST_DB_HZ;
      if (!weak && (cycles == null || cycles != 0)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    boolean disturbed = signals.disturbsTracking() || surgeSeconds > 0;
    surgeSeconds = Math.max(0, surgeSeconds - seconds);
    if (disturbed && !isReported()) {
      // These slips must not be a burst once their cause has gone.
      recent.fade(0);
      epochsWithSlips = 0;
    }
    int counted = expect(checked, seconds);
    double slips = recent.sum(counted);
    double perThousand = observations > 0 ? 1000 * slips / observations : 0;
    double expected = expectedPerThousand();
    double floor = (TIMES_BASELINE - 1) * expected + settings.limit(Limit.SLIPS_PER_THOUSAND);
    double limit =
        expected + Math.max(floor, Math.min(excess.allowance(floor), MOST_EXCUSED_PER_THOUSAND));
    double many = Math.max(FEWEST_SATELLITES, SMALLEST_SHARE_OF_SATELLITES * counted);
    int satellites = recent.satellites();
    boolean known =
        baselinePerThousand.hasLearnt(
            Math.max(WARM_UP_SECONDS / 2, EPOCHS_TO_KNOW * checked.intervalSeconds()));
    boolean quiet = perThousand < limit / 2 || satellites < Math.max(FEWEST_SATELLITES, many / 2);
    boolean explained = disturbed || signals.isDropPending();
    HysteresisAlarm alarm = excess.alarm();
    if (known) {
      boolean bad =
          epochsWithSlips >= FEWEST_EPOCHS
              && slips >= FEWEST_SLIPS
              && perThousand >= limit
              && satellites >= many
              && (alarm.isRaised() || !explained);
      boolean marginal = bad && perThousand < 2 * limit;
      double weightSeconds =
          marginal ? Math.min(seconds, epochsNow * MARGINAL_EPOCH_SECONDS) : seconds;
      alarm.update(bad, quiet || epochsWithSlips < 1, perThousand, weightSeconds);
    }
    if (!explained) {
      excess.learn(perThousand - expected, floor, seconds);
    }
    if (alarm.isClear() && !explained && (perThousand < limit || quiet || !known)) {
      baselinePerThousand.learn(perThousand, seconds);
      learnCells(checked, seconds);
    }
    forget(seconds, Math.max(MEMORY_SECONDS, MEMORY_EPOCHS * checked.intervalSeconds()));
  }

  /**
   * Adds the observations and the expected slips since the last evaluation, and returns the number
   * of eligible satellites.
   */
  private int expect(CheckedEpoch checked, double seconds) {
    int counted = 0;
    double best = 0;
    countedSlots.clear();
    for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
      double dbHz = checked.strongestDbHz(slot);
      best = dbHz > best ? dbHz : best;
      if (isEligible(checked, slot, dbHz)) {
        countedSlots.set(slot);
        int cell = sky.cellOf(checked.epoch().satellite(slot));
        expectedSlips +=
            epochsNow
                * sky.slipsPerThousand.blended(
                    cell, baselinePerThousand.value(), CELL_PRIOR_SECONDS)
                / 1000;
        counted++;
      }
    }
    if (best > 0) {
      bestDbHz.learn(best, seconds);
    }
    observations += counted * epochsNow;
    return counted;
  }

  private double expectedPerThousand() {
    return observations > 0 ? 1000 * expectedSlips / observations : 0;
  }

  private void learnCells(CheckedEpoch checked, double seconds) {
    for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
      Satellite satellite = checked.epoch().satellite(slot);
      if (countedSlots.get(slot)) {
        double perThousand =
            slippedNow.get(satellite.index())
                ? 1000 * recent.countedShare(satellite) / epochsNow
                : 0;
        sky.slipsPerThousand.learn(sky.cellOf(satellite), perThousand, seconds);
      }
    }
  }

  private void forget(double seconds, double memorySeconds) {
    double fade = Math.max(0, 1 - seconds / memorySeconds);
    recent.fade(fade);
    epochsWithSlips *= fade;
    observations *= fade;
    expectedSlips *= fade;
    slippedNow.clear();
    epochsNow = 0;
  }

  @Override
  public void report(List<Problem> problems) {
    if (excess.alarm().isRaised()) {
      problems.add(
          new Problem(
              Cause.SLIP_BURST,
              "",
              Math.round(excess.alarm().lastBadValue())
                  + " cycle slips per 1,000 observations, normally "
                  + Problem.figure(expectedPerThousand())));
    }
  }

  @Override
  public void transfer(State state) {
    baselinePerThousand.transfer(state);
    if (state.version() < 2) {
      readVersionOne(state);
      return;
    }
    excess.transfer(state);
    bestDbHz.transfer(state);
    recent.transfer(state);
    epochsWithSlips = state.of(epochsWithSlips);
    observations = state.of(observations);
    expectedSlips = state.of(expectedSlips);
    slippedNow = state.of(slippedNow);
    epochsNow = state.of(epochsNow);
    surgeSeconds = state.version() >= 3 ? state.of(surgeSeconds) : 0;
  }

  /**
   * Snapshot version 1 stored one total count, and the satellites that had slipped in each of two
   * time spans.
   */
  private void readVersionOne(State state) {
    excess.alarm().transfer(state);
    double slips = state.of(0.0);
    epochsWithSlips = state.of(0.0);
    observations = state.of(0.0);
    BitSet slipped = state.of(new BitSet());
    slipped.or(state.of(new BitSet()));
    double unusedStretchSeconds = state.of(0.0);
    recent.spread(slipped, slips);
    expectedSlips = observations * baselinePerThousand.value() / 1000;
  }
}
