package io.epochwatch.sim;

import io.epochwatch.gnss.Satellite;
import java.util.SplittableRandom;

/**
 * The combined effect of simulated walls, trees, scintillation and satellite power loss on one
 * satellite's signals at one epoch. {@link SatellitePass} applies it to the observations.
 *
 * @param lossDecibels the mean loss of C/N0
 * @param fadingDecibels the standard deviation of each band's fading around that mean
 * @param lockLossChance the probability that a signal is lost for this epoch, and flagged when it
 *     returns
 * @param slipChance the probability of an unflagged cycle slip
 */
record Disturbance(
    double lossDecibels,
    double fadingDecibels,
    double multipathFactor,
    double lockLossChance,
    double slipChance) {
  private static final Disturbance NONE = new Disturbance(0, 0, 1, 0, 0);

  // Under the thickest foliage.
  private static final double TREE_LOSS_DECIBELS = 12;
  private static final double TREE_FADING_DECIBELS = 4;
  private static final double TREE_MULTIPATH_FACTOR = 8;
  private static final double TREE_LOCK_LOSSES_PER_SECOND = 0.01;
  private static final double TREE_SLIPS_PER_SECOND = 0.002;

  // For each TECU/min of ROTI.
  private static final double SCINTILLATION_FADING_DECIBELS = 1.2;
  private static final double SCINTILLATION_MULTIPATH_FACTOR = 0.5;
  private static final double SCINTILLATION_SLIPS_PER_SECOND = 0.001;

  static Disturbance of(
      ActiveEffects conditions,
      Satellite satellite,
      SatellitePass.Ray ray,
      double intervalSeconds) {
    if (conditions.effects().isEmpty()) {
      return NONE;
    }
    double trees =
        conditions.all(Effect.Foliage.class).isEmpty()
            ? 0
            : Foliage.thickness(ray.azimuthDegrees(), ray.elevationDegrees());
    double roti = conditions.rotiTecuPerMinute();
    double loss =
        TREE_LOSS_DECIBELS * trees
            + conditions.sum(Effect.Wall.class, wall -> wall.shades(ray) ? wall.decibels() : 0)
            + conditions.sum(
                Effect.SatellitePower.class,
                weak -> weak.satellite() == satellite ? weak.decibels() : 0);
    return new Disturbance(
        loss,
        TREE_FADING_DECIBELS * trees + SCINTILLATION_FADING_DECIBELS * roti,
        1 + TREE_MULTIPATH_FACTOR * trees + SCINTILLATION_MULTIPATH_FACTOR * roti,
        TREE_LOCK_LOSSES_PER_SECOND * trees * intervalSeconds,
        (TREE_SLIPS_PER_SECOND * trees + SCINTILLATION_SLIPS_PER_SECOND * roti) * intervalSeconds);
  }

  boolean breaksLock(SplittableRandom random) {
    return lockLossChance > 0 && random.nextDouble() < lockLossChance;
  }
}
