package io.epochwatch.sim;

import io.epochwatch.gnss.Satellite;
import java.util.SplittableRandom;

/**
 * What lies in the way of one satellite's signals at one epoch: walls, trees and scintillation, and
 * the satellite's own loss of power.
 *
 * @param lossDecibels the mean loss of C/N0
 * @param fadingDecibels the standard deviation of each band's fading about that
 * @param lockLossChance that the receiver loses a signal for this epoch, and flags its return
 * @param slipChance of an unflagged slip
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
      ActiveEffects conditions, Satellite satellite, Pass.Ray ray, double intervalSeconds) {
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
