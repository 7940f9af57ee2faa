package io.epochwatch.serve.alert;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One occurrence of an alert, from when it fires until every notify entry has received its
 * resolution. The alert and its delivery states are stored as one Kafka record, so a crash cannot
 * keep one and lose the other. Times are Unix milliseconds.
 *
 * @param sinceMillis when the condition began
 * @param stationCount the largest number of stations that it has affected at once
 * @param end null while the alert fires
 * @param recipients the delivery state for each notify entry that existed when the alert fired, by
 *     the entry's id
 */
public record AlertEpisode(
    String id,
    Alert alert,
    @JsonProperty("facts") AlertDetails details,
    long sinceMillis,
    long firedMillis,
    int stationCount,
    @Nullable End end,
    @JsonProperty("hearers") Map<String, Recipient> recipients) {

  /**
   * How and when an episode ended.
   *
   * @param clearMillis when the condition was first seen to be gone
   * @param resolvedMillis when it had been gone for long enough to resolve the alert
   * @param removed whether it ended because its station or caster is no longer monitored
   */
  public record End(long clearMillis, long resolvedMillis, boolean removed) {}

  /** Which of an episode's two messages a notify entry has received. The names are stored. */
  public enum Delivered {
    /** The alert does not match the entry's stations or severity so far. */
    NOT_CONCERNED,
    NOTHING,
    FIRING,
    ALL
  }

  /**
   * The delivery state of an episode for one notify entry.
   *
   * @param stations the affected stations that the entry subscribes to, at most {@link
   *     AlertEpisodes#MAX_NAMES}
   */
  public record Recipient(@JsonProperty("heard") Delivered delivered, List<String> stations) {
    public Recipient {
      stations = List.copyOf(stations);
    }
  }

  public AlertEpisode {
    recipients = Map.copyOf(recipients);
  }

  /** Returns the next notification that a notify entry must get, or null if there is none. */
  @Nullable PendingNotification pendingFor(String entryId) {
    Recipient recipient = recipients.get(entryId);
    if (recipient == null) {
      return null;
    } else if (recipient.delivered() == Delivered.NOTHING) {
      return new PendingNotification(this, null, recipient.stations());
    }
    return recipient.delivered() == Delivered.FIRING && end != null
        ? new PendingNotification(this, end, recipient.stations())
        : null;
  }

  AlertEpisode with(String entryId, Recipient recipient) {
    Map<String, Recipient> all = new TreeMap<>(recipients);
    all.put(entryId, recipient);
    return new AlertEpisode(id, alert, details, sinceMillis, firedMillis, stationCount, end, all);
  }

  AlertEpisode withStationCount(int stations) {
    int most = Math.max(stationCount, stations);
    return new AlertEpisode(id, alert, details, sinceMillis, firedMillis, most, end, recipients);
  }

  AlertEpisode ended(End how) {
    return new AlertEpisode(
        id, alert, details, sinceMillis, firedMillis, stationCount, how, recipients);
  }
}
