package io.epochwatch.sim;

/** An effect that holds from one time up to another, in seconds after the scenario's start. */
public record Fault(double fromSeconds, double toSeconds, Effect effect) {
  public static Fault at(double seconds, Effect.Sudden effect) {
    return new Fault(seconds, seconds, effect);
  }

  public static Fault outage(double fromSeconds, double toSeconds) {
    return new Fault(fromSeconds, toSeconds, new Effect.MissingEpochs(1));
  }

  /** Whether it acts on the epoch at a time. A sudden one acts on the first that is not early. */
  boolean actsAt(double seconds, double intervalSeconds) {
    double end = effect instanceof Effect.Sudden ? fromSeconds + intervalSeconds : toSeconds;
    // Multiples of an interval such as 0.1 s are not exact.
    double nudged = seconds + 1e-6;
    return nudged >= fromSeconds && nudged < end;
  }
}
