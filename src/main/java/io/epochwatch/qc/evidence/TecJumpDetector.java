package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.TecRates;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.OrderStatistics;

/**
 * Distinguishes a solar flare from ionospheric irregularities at one station, using the rate of
 * total electron content (TEC) on each satellite's path. Both raise the rate of TEC index (ROTI),
 * but a flare raises TEC on every path at once, while irregularities move each path differently.
 *
 * <p>Each path's rate is taken relative to its own mean of the last five minutes. A jump is flagged
 * if the lower quartile of those rates, mapped to the vertical with a thin-shell model, is at least
 * 0.5 TECU/min. Otherwise irregularities are flagged if ROTI or the scatter between the paths is
 * high.
 */
final class TecJumpDetector implements State.Part {

  /** The smallest jump. Sunrise and travelling ionospheric disturbances stay under half of this. */
  private static final double JUMP_TECU_PER_MINUTE = 0.5;

  /** The share of the paths that need not show a jump. */
  private static final double SPARED_SHARE = 0.25;

  /**
   * The largest ratio of the upper to the lower quartile. A flare affects all paths similarly,
   * unlike slips that happen to have the same sign.
   */
  private static final double JUMP_SPREAD = 3;

  /**
   * A jump must also be this many times the recent scatter between the paths, so that a storm does
   * not imitate one.
   */
  private static final double JUMP_TIMES_SCATTER = 2;

  /** A jump stays flagged for this long, because stations may detect it in different windows. */
  private static final int JUMP_WINDOWS = 2 * EvidenceWindows.PER_MINUTE;

  /** ROTI, in TECU per minute, from which receivers begin to slip. A calm day has 0.1. */
  private static final double STRONG_ROTI_TECU_PER_MINUTE = 0.6;

  /** This much scatter between the paths is flagged at once, because ROTI takes minutes to rise. */
  private static final double SUDDEN_SCATTER_TECU_PER_MINUTE = 1;

  /** The interquartile range of a normal distribution, in standard deviations. */
  private static final double IQR_PER_SIGMA = 1.35;

  /** Quartiles need at least four values. */
  private static final int FEWEST_PATHS = 4;

  private static final int WINDOWS_TO_KNOW_RATE = 2;

  /** The EWMA's weight for each 30 s sample, which gives a time constant of five minutes. */
  private static final double GAIN = 0.1;

  /** The Earth's radius over that of a thin shell 450 km up. */
  private static final double SHELL_RATIO = 6371.0 / (6371 + 450);

  /** The elevation that is assumed for a satellite without an orbit. */
  private static final double TYPICAL_DEGREES = 35;

  private static final class Track implements State.Part {
    float usualRate;
    int windows;
    boolean seen;

    @Override
    public void transfer(State state) {
      usualRate = state.of(usualRate);
      windows = state.of(windows);
    }
  }

  private final SatelliteMap<Track> tracks = new SatelliteMap<>(Track::new);
  private final OrderStatistics rises = new OrderStatistics();
  private final OrderStatistics deviations = new OrderStatistics();
  private final OrderStatistics slipFreeDeviations = new OrderStatistics();
  private float usualScatter;
  private float jump;
  private long jumpWindow;

  /** Adds this window's ionospheric flags, and returns whether the station could measure TEC. */
  boolean report(CheckedEpoch checked, SymptomFlagList flags) {
    compare(checked);
    long window = EvidenceWindows.of(checked.epoch().time());
    boolean enough = rises.size() >= FEWEST_PATHS;
    double rise = enough ? rises.quantile(SPARED_SHARE) : 0;
    boolean recent = Math.abs(window - jumpWindow) < JUMP_WINDOWS;
    if (rise >= Math.max(JUMP_TECU_PER_MINUTE, JUMP_TIMES_SCATTER * usualScatter)
        && rises.quantile(1 - SPARED_SHARE) <= JUMP_SPREAD * rise) {
      jump = (float) Math.max(rise, recent ? jump : 0);
      jumpWindow = window;
      recent = true;
    }
    if (recent) {
      flags.add(SymptomFlag.TEC_JUMP, "", jump);
    } else {
      findIrregularities(checked.ionosphere(), flags);
    }
    return enough || !Double.isNaN(checked.ionosphere().rotiTecuPerMinute());
  }

  private void findIrregularities(TecRates rates, SymptomFlagList flags) {
    double slipFree = scatter(slipFreeDeviations);
    usualScatter += (float) (GAIN * (slipFree - usualScatter));
    // In a storm the fastest paths are mistaken for slips, so include them if the other paths
    // scatter too. With real slips, the other paths are calm.
    double scatter =
        slipFree >= SUDDEN_SCATTER_TECU_PER_MINUTE / 2
            ? Math.max(slipFree, scatter(deviations))
            : slipFree;
    double roti = rates.rotiTecuPerMinute();
    boolean lasting =
        flags.had(SymptomFlag.IRREGULAR)
            ? roti >= STRONG_ROTI_TECU_PER_MINUTE / 2
            : rates.isDisturbed() && roti >= STRONG_ROTI_TECU_PER_MINUTE;
    if (lasting || scatter >= SUDDEN_SCATTER_TECU_PER_MINUTE) {
      flags.add(
          SymptomFlag.IRREGULAR,
          "",
          lasting && rates.isDisturbed() ? roti : Math.max(scatter, lasting ? roti : 0));
    }
  }

  /**
   * Returns a robust standard deviation from the interquartile range, or zero with too few paths.
   */
  private static double scatter(OrderStatistics paths) {
    return paths.size() < FEWEST_PATHS
        ? 0
        : (paths.quantile(0.75) - paths.quantile(0.25)) / IQR_PER_SIGMA;
  }

  /**
   * Subtracts each path's recent mean from its rate, which removes the effect of the satellite's
   * motion.
   */
  private void compare(CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    rises.clear();
    deviations.clear();
    slipFreeDeviations.clear();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Satellite satellite = epoch.satellite(slot);
      double rate = checked.ionosphere().rateTecuPerMinute(satellite);
      double rawRate = checked.ionosphere().rawRateTecuPerMinute(satellite);
      double degrees = checked.sky().elevationDegrees(slot);
      if (Double.isNaN(rawRate) || degrees < SatelliteAnomalyDetector.LOWEST_DEGREES) {
        continue;
      }
      Track track = tracks.get(satellite);
      track.seen = true;
      if (track.windows >= WINDOWS_TO_KNOW_RATE) {
        slipFreeDeviations.add(rate - track.usualRate);
        double rise = (Double.isNaN(rate) ? rawRate : rate) - track.usualRate;
        deviations.add(rise);
        rises.add(rise * verticalShare(Double.isNaN(degrees) ? TYPICAL_DEGREES : degrees));
      }
      if (!Double.isNaN(rate)) {
        track.windows = Math.min(track.windows + 1, (int) (1 / GAIN));
        track.usualRate += (float) ((rate - track.usualRate) / track.windows);
      }
    }
    tracks.removeIf(
        track -> {
          boolean unseen = !track.seen;
          track.seen = false;
          return unseen;
        });
  }

  private static double verticalShare(double elevationDegrees) {
    double sine = SHELL_RATIO * StrictMath.cos(Math.toRadians(elevationDegrees));
    return Math.sqrt(1 - sine * sine);
  }

  @Override
  public void transfer(State state) {
    tracks.transfer(state);
    usualScatter = state.of(usualScatter);
    jump = state.of(jump);
    jumpWindow = state.of(jumpWindow);
  }
}
