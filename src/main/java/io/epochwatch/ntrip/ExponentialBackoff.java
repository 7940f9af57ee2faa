package io.epochwatch.ntrip;

import io.epochwatch.station.LinkState;
import java.util.concurrent.ThreadLocalRandom;

/** The wait between attempts. It doubles, with jitter, since casters ban clients that hammer. */
public final class ExponentialBackoff {
  private static final long FIRST_MILLIS = 2_000;
  private static final long MOST_MILLIS = 60_000;
  private static final long FIRST_AFTER_REFUSED_LOGIN_MILLIS = 20_000;
  private static final long MOST_AFTER_REFUSED_LOGIN_MILLIS = 300_000;

  private long ceilingMillis;

  /** The wait after one more failure: between half of the present ceiling and all of it. */
  public long nextMillis(LinkState cause) {
    boolean login = cause == LinkState.UNAUTHORIZED || cause == LinkState.FORBIDDEN;
    long first = login ? FIRST_AFTER_REFUSED_LOGIN_MILLIS : FIRST_MILLIS;
    long most = login ? MOST_AFTER_REFUSED_LOGIN_MILLIS : MOST_MILLIS;
    ceilingMillis = Math.min(most, Math.max(first, 2 * ceilingMillis));
    return ThreadLocalRandom.current().nextLong(ceilingMillis / 2, ceilingMillis + 1);
  }

  public void reset() {
    ceilingMillis = 0;
  }
}
