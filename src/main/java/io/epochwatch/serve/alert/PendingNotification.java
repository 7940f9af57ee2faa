package io.epochwatch.serve.alert;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The news that an alert has fired or was resolved, while it waits to be delivered to one webhook
 * or mailbox (an entry of the configuration's {@code notify} list). Several of them can be sent as
 * one message.
 *
 * @param end null if this reports the firing, even if the alert has been resolved since
 * @param stations the affected stations that the entry subscribes to
 */
public record PendingNotification(
    AlertEpisode episode, AlertEpisode.@Nullable End end, List<String> stations) {
  /** When the alert fired or was resolved. */
  public long millis() {
    return end == null ? episode.firedMillis() : end.resolvedMillis();
  }

  /** Whether both report the same trouble at stations of one caster, and so fit in one message. */
  boolean canShareMessageWith(PendingNotification other) {
    Alert own = episode.alert();
    Alert others = other.episode.alert();
    return own.rule().scope() == AlertRule.Scope.STATION
        && own.rule() == others.rule()
        && (episode.occurrences() == 0) == (other.episode.occurrences() == 0)
        && own.cause().equals(others.cause())
        && own.subject().equals(others.subject())
        && episode.details().caster().equals(other.episode.details().caster())
        && episode.details().simulated() == other.episode.details().simulated()
        && (end == null
            ? other.end == null
            : other.end != null && end.removed() == other.end.removed());
  }
}
