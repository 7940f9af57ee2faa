package io.epochwatch.sim;

/**
 * One scripted fault of a simulated station: an {@link Effect} and the time during which it is
 * active, in seconds after the start of the {@link Scenario}.
 */
public record Fault(double fromSeconds, double toSeconds, Effect effect) {
  public static Fault at(double seconds, Effect.Sudden effect) {
    return new Fault(seconds, seconds, effect);
  }

  public static Fault outage(double fromSeconds, double toSeconds) {
    return new Fault(fromSeconds, toSeconds, new Effect.MissingEpochs(1));
  }

  /**
   * Whether the fault is active at this epoch. A sudden effect acts on the first epoch at or after
   * its time.
   */
  boolean actsAt(double seconds, double intervalSeconds) {
    double end = effect instanceof Effect.Sudden ? fromSeconds + intervalSeconds : toSeconds;
    // Multiples of an interval such as 0.1 s are not exact.
    double nudged = seconds + 1e-6;
    return nudged >= fromSeconds && nudged < end;
  }
}
