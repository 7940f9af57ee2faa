package io.epochwatch.serve.alert;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A piece of news that one entry has yet to get.
 *
 * @param end null if the news is that the alert fires, even if it has ended since
 * @param stations the entry's own among those concerned
 */
public record PendingNotification(
    AlertEpisode episode, AlertEpisode.@Nullable End end, List<String> stations) {
  /** When it became news. */
  public long millis() {
    return end == null ? episode.firedMillis() : end.resolvedMillis();
  }

  /** The same thing at several stations of one caster is one message. */
  boolean goesWith(PendingNotification other) {
    Alert own = episode.alert();
    Alert others = other.episode.alert();
    return own.rule().scope() == AlertRule.Scope.STATION
        && own.rule() == others.rule()
        && own.cause().equals(others.cause())
        && own.subject().equals(others.subject())
        && episode.facts().caster().equals(other.episode.facts().caster())
        && episode.facts().simulated() == other.episode.facts().simulated()
        && (end == null
            ? other.end == null
            : other.end != null && end.removed() == other.end.removed());
  }
}
