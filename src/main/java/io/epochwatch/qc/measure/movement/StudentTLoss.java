package io.epochwatch.qc.measure.movement;

/**
 * The robust loss function with which a movement of the antenna is estimated: Student's t with ν =
 * 4 degrees of freedom. Range residuals need its heavy tails, because a satellite's clock now and
 * then steps by many times its usual noise. For a residual r with standard deviation σ, and χ² = (r
 * / σ)²:
 *
 * <pre>
 * cost   = (ν + 1) ln(1 + χ² / ν)
 * weight = (ν + 1) / (ν + χ²)
 * </pre>
 */
final class StudentTLoss {
  static final double OUTLIER_SIGMAS = 3;
  private static final double DEGREES_OF_FREEDOM = 4;

  private StudentTLoss() {}

  /** The loss, −2 ln(density) up to a constant. It is proportional to χ² for small residuals. */
  static double cost(double chiSquare) {
    return (DEGREES_OF_FREEDOM + 1) * StrictMath.log1p(chiSquare / DEGREES_OF_FREEDOM);
  }

  /** The weight with which iteratively reweighted least squares minimises the loss. */
  static double weight(double chiSquare) {
    return (DEGREES_OF_FREEDOM + 1) / (DEGREES_OF_FREEDOM + chiSquare);
  }
}
