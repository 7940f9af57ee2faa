package io.epochwatch.qc.measure.movement;

/**
 * Student's t, which the errors of a satellite's range follow: its clock steps now and then by many
 * times its usual scatter. Misfits are squared residuals in sigmas.
 */
final class StudentTLoss {
  static final double OUTLIER_SIGMAS = 3;
  private static final double FREEDOM = 4;

  private StudentTLoss() {}

  /** Twice the negative logarithm of the density, which is χ² for small misfits. */
  static double cost(double misfit) {
    return (FREEDOM + 1) * StrictMath.log1p(misfit / FREEDOM);
  }

  /** The weight with which least squares minimises that cost. */
  static double weight(double misfit) {
    return (FREEDOM + 1) / (FREEDOM + misfit);
  }
}
