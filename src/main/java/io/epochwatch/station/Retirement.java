package io.epochwatch.station;

import java.time.Duration;

/**
 * The rules for retiring a station that the operator has removed from the sources. The ingester
 * sends a last {@link Heartbeat} with the state {@link LinkState#RETIRED}. The station's learnt
 * state is then kept for {@link #STATE_KEPT}, so that it can be added back without loss.
 */
public final class Retirement {
  /** Long enough to notice a wrong configuration that was applied before a holiday weekend. */
  public static final Duration STATE_KEPT = Duration.ofDays(7);

  private Retirement() {}

  public static Heartbeat heartbeat(long nowMillis, String caster) {
    String detail = "what it has learnt is kept for " + STATE_KEPT.toDays() + " days";
    return new Heartbeat(nowMillis, caster, LinkState.RETIRED, detail, 0, StreamCounts.NONE);
  }

  /** Whether a station that was retired at that time is past the period for keeping its state. */
  public static boolean isFinal(long retiredMillis, long nowMillis) {
    return nowMillis - retiredMillis > STATE_KEPT.toMillis();
  }

  /**
   * Whether this heartbeat retires a station whose state is no longer kept. A retirement without a
   * detail is final at once: it was stored by a release that kept no state.
   */
  public static boolean isFinal(Heartbeat heartbeat, long nowMillis) {
    return heartbeat.state() == LinkState.RETIRED
        && (heartbeat.detail().isEmpty() || isFinal(heartbeat.timeMillis(), nowMillis));
  }
}
