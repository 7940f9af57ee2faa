package io.epochwatch.serve.alert;

import io.epochwatch.config.Severity;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Turns an alert that keeps returning into one notification a day.
 *
 * <ol>
 *   <li>When an alert ends, an {@link AlertEpisode} with a {@link Recurrence} begins to count it.
 *   <li>From the second occurrence on, or the third for a critical alert, the occurrences are
 *       muted. The counting episode is sent in their place, at most once a day.
 *   <li>An occurrence that lasts much longer than the earlier ones is sent after all, so that a
 *       station that flaps cannot fail for good unnoticed.
 *   <li>After a day without an occurrence, the counting episode is resolved.
 * </ol>
 */
final class Recurrences {
  private static final Duration DAY = Duration.ofDays(1);

  /** An occurrence is lasting when it is twice as long as any before it, within these limits. */
  private static final Duration LASTING_AT_LEAST = Duration.ofMinutes(15);

  private static final Duration CRITICAL_LASTING_AT_MOST = Duration.ofHours(1);
  private static final Duration LASTING_AT_MOST = Duration.ofHours(6);

  private final AlertEpisodes episodes;

  Recurrences(AlertEpisodes episodes) {
    this.episodes = episodes;
  }

  /** Counts an occurrence that fires now, and returns whether it is to be muted. */
  boolean count(ActiveCondition condition, long nowMillis) {
    AlertEpisode counting = episodes.counting(condition.alert());
    if (counting == null) {
      return false;
    }
    Recurrence before = recurrence(counting);
    counting = counting.with(new Recurrence(before.count() + 1, nowMillis, before.longestMillis()));
    boolean isRecurring = counting.occurrences() >= (isCritical(condition.alert()) ? 3 : 2);
    if (isRecurring
        && (counting.muted() != null || nowMillis - counting.firedMillis() >= DAY.toMillis())) {
      episodes.announce(counting, condition, nowMillis);
    } else {
      episodes.keep(counting);
    }
    return isRecurring;
  }

  /** Whether a muted occurrence has lasted so long that it must be sent. */
  boolean isLasting(AlertEpisode occurrence, long nowMillis) {
    AlertEpisode counting = episodes.counting(occurrence.alert());
    long usualMillis = counting == null ? 0 : 2 * recurrence(counting).longestMillis();
    Duration atMost = isCritical(occurrence.alert()) ? CRITICAL_LASTING_AT_MOST : LASTING_AT_MOST;
    return nowMillis - occurrence.sinceMillis()
        >= Math.min(atMost.toMillis(), Math.max(LASTING_AT_LEAST.toMillis(), usualMillis));
  }

  /** Notes how long an occurrence lasted, and begins to count if it was the first. */
  void ended(AlertEpisode occurrence, long clearMillis) {
    Alert alert = occurrence.alert();
    // Each incident has an id of its own, and each refused edit a fault of its own.
    if (alert.rule().scope() == AlertRule.Scope.INCIDENT
        || alert.rule() == AlertRule.CONFIG_REFUSED) {
      return;
    }
    AlertEpisode counting = episodes.counting(alert);
    if (counting == null) {
      counting = occurrence.toCounting(new Recurrence(1, 0, 0));
    }
    Recurrence before = recurrence(counting);
    long longestMillis = Math.max(before.longestMillis(), clearMillis - occurrence.sinceMillis());
    episodes.keep(counting.with(new Recurrence(before.count(), clearMillis, longestMillis)));
  }

  /** Resolves what has stayed away for a day, or whose station or caster has been removed. */
  void resolveQuiet(Predicate<Alert> isGone, long nowMillis) {
    for (AlertEpisode counting : episodes.counting()) {
      long lastMillis = recurrence(counting).lastMillis();
      boolean removed = isGone.test(counting.alert());
      if (episodes.firing(counting.alert()) == null
          && (removed || nowMillis - lastMillis >= DAY.toMillis())) {
        episodes.keep(
            counting.ended(
                new AlertEpisode.End(removed ? nowMillis : lastMillis, nowMillis, removed)));
      }
    }
  }

  private static boolean isCritical(Alert alert) {
    return alert.rule().severity() == Severity.CRITICAL;
  }

  private static Recurrence recurrence(AlertEpisode counting) {
    return Objects.requireNonNull(counting.recurrence());
  }
}
