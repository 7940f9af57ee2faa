package io.epochwatch.station;

import java.time.Duration;

/** The end of a station that has gone from the sources. It can be undone for some days. */
public final class Retirement {
  /** Long enough to notice a wrong configuration that was applied before a holiday weekend. */
  public static final Duration STATE_KEPT = Duration.ofDays(7);

  private Retirement() {}

  public static Heartbeat heartbeat(long nowMillis, String caster) {
    String detail = "what it has learnt is kept for " + STATE_KEPT.toDays() + " days";
    return new Heartbeat(nowMillis, caster, LinkState.RETIRED, detail, 0, StreamCounts.NONE);
  }

  /** Whether the state of a station that was retired at that time has gone. */
  public static boolean isFinal(long retiredMillis, long nowMillis) {
    return nowMillis - retiredMillis > STATE_KEPT.toMillis();
  }

  /** The same for any heartbeat. The first release gave no detail, and kept nothing. */
  public static boolean isFinal(Heartbeat heartbeat, long nowMillis) {
    return heartbeat.state() == LinkState.RETIRED
        && (heartbeat.detail().isEmpty() || isFinal(heartbeat.timeMillis(), nowMillis));
  }
}
