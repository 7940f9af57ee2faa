package io.epochwatch.qc.health;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.Wire;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;

/** Runs simulated stations through a station engine, for the tests of the health checks. */
public final class SimulatedRuns {
  public static final double HOUR = 3600;
  public static final Scenario FAST = Scenario.healthy(7, Wire.START);
  public static final Scenario SLOW = FAST.every(30);

  /**
   * Keeps only GPS, which makes a long run cheap and leaves as few satellites as a real station may
   * have.
   */
  public static final UnaryOperator<Epoch> GPS =
      keeping((satellite, signal) -> satellite.system() == GnssSystem.GPS);

  private SimulatedRuns() {}

  public static Run run(Scenario scenario, double seconds) {
    return run(scenario, seconds, UnaryOperator.identity());
  }

  /** Runs the scenario, and applies {@code change} to each epoch before the engine sees it. */
  public static Run run(Scenario scenario, double seconds, UnaryOperator<Epoch> change) {
    Run run = new Run();
    new SimulatedStation(scenario)
        .run(
            seconds,
            record -> run.accept(record instanceof Epoch epoch ? change.apply(epoch) : record));
    return run;
  }

  public static UnaryOperator<Epoch> keeping(BiPredicate<Satellite, Signal> kept) {
    return epoch -> {
      EpochBuilder rest = new EpochBuilder();
      for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
        for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
          if (kept.test(epoch.satellite(slot), epoch.signal(row))) {
            rest.add(epoch, slot, row);
          }
        }
      }
      return rest.build(epoch.time(), epoch.arrivalMillis());
    };
  }

  /** The problems of the first alarm. */
  static List<Problem> firstProblems(Run run) {
    return run.alarms().isEmpty() ? List.of() : run.alarms().get(0).problems();
  }

  static double secondsOf(Epoch epoch) {
    return epoch.time().secondsSince(Wire.START);
  }
}
