package io.epochwatch.qc;

/**
 * Selects which parts of the quality control a {@link StationEngine} runs. The live monitor runs
 * them all, with {@link #MONITOR}. The commands that read files save time by leaving out what they
 * do not need, such as the health checks for an Anubis report.
 *
 * @param systemFixStepSeconds the time between the code positions that are computed from each
 *     system alone; zero chooses it from the data's interval
 * @param gradedMaskDegrees the elevation mask of the slip and multipath grades; NaN for the usual
 *     one
 */
public record EngineOptions(Scope scope, double systemFixStepSeconds, double gradedMaskDegrees) {
  public static final EngineOptions MONITOR = of(Scope.NETWORK);

  /** Each scope includes the ones before it. */
  public enum Scope {
    /**
     * Positions, satellite directions, slips and clock jumps, for reports that count themselves.
     */
    MEASUREMENTS,
    /** Also multipath, counts, health and status. */
    STATION,
    /** Also the phase snapshots from which baselines are measured. */
    BASELINES,
    /** Also the evidence from which the network engine finds incidents. */
    NETWORK
  }

  public static EngineOptions of(Scope scope) {
    return new EngineOptions(scope, 0, Double.NaN);
  }

  public EngineOptions withSystemFixStepSeconds(double seconds) {
    return new EngineOptions(scope, seconds, gradedMaskDegrees);
  }

  boolean samplesPhases() {
    return scope == Scope.BASELINES || scope == Scope.NETWORK;
  }

  boolean monitors() {
    return scope != Scope.MEASUREMENTS;
  }
}
