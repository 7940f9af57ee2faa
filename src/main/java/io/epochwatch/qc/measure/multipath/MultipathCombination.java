package io.epochwatch.qc.measure.multipath;

/**
 * The multipath combination (MP1, MP2 and so on): a code minus two phases, weighted so that range,
 * clocks and ionosphere cancel. For a code P on frequency fk and phases Li and Lj in metres, with D
 * = (fi² − fj²) fk²:
 *
 * <pre>MP = P − fi² (fk² + fj²) / D · Li + fj² (fk² + fi²) / D · Lj</pre>
 */
public final class MultipathCombination {
  private MultipathCombination() {}

  /** The coefficient of Lj in the formula. That of Li is −(1 + this). */
  public static double secondFactor(double codeHz, double firstHz, double secondHz) {
    double code = codeHz * codeHz;
    double first = firstHz * firstHz;
    double second = secondHz * secondHz;
    return second * (code + first) / ((first - second) * code);
  }

  /** Multipath and code noise, plus a constant that holds while neither phase slips. */
  public static double meters(
      double codeMeters, double firstMeters, double secondMeters, double secondFactor) {
    return codeMeters - firstMeters - secondFactor * (firstMeters - secondMeters);
  }
}
