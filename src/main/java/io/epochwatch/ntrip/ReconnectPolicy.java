package io.epochwatch.ntrip;

import io.epochwatch.retry.ExponentialBackoff;
import io.epochwatch.retry.ExponentialBackoff.Policy;
import io.epochwatch.station.LinkState;
import java.time.Duration;

/**
 * Chooses the bounds of the {@link ExponentialBackoff} between attempts to reach a caster, for
 * streams and sourcetables alike. Casters ban clients that retry too often. A refused login waits
 * longer than other failures, because it rarely succeeds until someone corrects the account.
 */
public final class ReconnectPolicy {
  /** Spreads out the reconnects of the many streams that one caster's outage ends together. */
  private static final double JITTER = 0.5;

  private static final Policy USUAL =
      new Policy(Duration.ofSeconds(2), Duration.ofMinutes(1), JITTER);
  private static final Policy REFUSED_LOGIN =
      new Policy(Duration.ofSeconds(20), Duration.ofMinutes(5), JITTER);

  private ReconnectPolicy() {}

  /** Returns the policy for the wait after an attempt that ended in this state. */
  public static Policy after(LinkState cause) {
    return cause == LinkState.UNAUTHORIZED || cause == LinkState.FORBIDDEN ? REFUSED_LOGIN : USUAL;
  }
}
