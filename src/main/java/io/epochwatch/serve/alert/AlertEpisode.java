package io.epochwatch.serve.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One occurrence of an alert, from when it fires until every webhook and mailbox that it concerns
 * (each a notify entry of the configuration) has been told of its resolution. The alert and its
 * delivery states are stored as one Kafka record, so a crash cannot keep one and lose the other.
 * Times are Unix milliseconds.
 *
 * <p>An episode with a {@code recurrence} is a counting episode. It stands for all recent
 * occurrences of an alert that keeps returning, so that they are sent as one: see {@link
 * Recurrences}.
 *
 * @param sinceMillis when the condition began
 * @param firedMillis when it fired, or was last announced
 * @param stationCount the largest number of stations that it has affected at once
 * @param end null while the alert fires
 * @param recipients the delivery state for each notify entry that existed when the alert fired, by
 *     the entry's id
 * @param muted why its firing is not sent; null if it is
 */
public record AlertEpisode(
    String id,
    Alert alert,
    @JsonProperty("facts") AlertDetails details,
    long sinceMillis,
    long firedMillis,
    int stationCount,
    @Nullable End end,
    @JsonProperty("hearers") Map<String, Recipient> recipients,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Muted muted,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Recurrence recurrence) {
  /**
   * How and when an episode ended.
   *
   * @param clearMillis when the condition was first seen to be gone
   * @param resolvedMillis when it had been gone for long enough to resolve the alert
   * @param removed whether it ended because its station or caster is no longer monitored
   */
  public record End(long clearMillis, long resolvedMillis, boolean removed) {}

  /** Why an episode's firing is held back. The names are stored. */
  public enum Muted {
    /** An operator has silenced all of its stations. */
    SILENCE,

    /** A counting episode is sent in its place, or it is one that has not yet counted enough. */
    RECURRENCE
  }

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

  /** Creates an episode that has no recipients yet. */
  static AlertEpisode of(
      ActiveCondition condition, long sinceMillis, long nowMillis, @Nullable Muted muted) {
    Alert alert = condition.alert();
    String id = idOf(alert + " " + nowMillis);
    return new AlertEpisode(
        id, alert, condition.details(), sinceMillis, nowMillis, 0, null, Map.of(), muted, null);
  }

  /** How often the alert has occurred if this is a counting episode, and otherwise zero. */
  public int occurrences() {
    return recurrence == null ? 0 : recurrence.count();
  }

  /**
   * Returns the next notification that a notify entry must get, or null if there is none. An entry
   * that has been sent the firing gets the resolution even while the episode is muted.
   */
  @Nullable PendingNotification pendingFor(String entryId) {
    Recipient recipient = recipients.get(entryId);
    if (recipient == null) {
      return null;
    } else if (recipient.delivered() == Delivered.NOTHING && muted == null) {
      return new PendingNotification(this, null, recipient.stations());
    }
    return recipient.delivered() == Delivered.FIRING && end != null
        ? new PendingNotification(this, end, recipient.stations())
        : null;
  }

  /** Creates the counting episode that begins with this occurrence. */
  AlertEpisode toCounting(Recurrence first) {
    return new AlertEpisode(
        idOf(id),
        alert,
        details,
        sinceMillis,
        firedMillis,
        0,
        null,
        Map.of(),
        Muted.RECURRENCE,
        first);
  }

  /** Returns this episode as if it had just fired, with new details and no recipients. */
  AlertEpisode firedAgain(AlertDetails now, long nowMillis) {
    return new AlertEpisode(
        id, alert, now, sinceMillis, nowMillis, stationCount, end, Map.of(), null, recurrence);
  }

  AlertEpisode with(String entryId, Recipient recipient) {
    Map<String, Recipient> all = new TreeMap<>(recipients);
    all.put(entryId, recipient);
    return changed(stationCount, end, all, muted, recurrence);
  }

  AlertEpisode with(Recurrence counted) {
    return changed(stationCount, end, recipients, muted, counted);
  }

  AlertEpisode withStationCount(int stations) {
    return changed(Math.max(stationCount, stations), end, recipients, muted, recurrence);
  }

  AlertEpisode silenced() {
    return changed(stationCount, end, recipients, Muted.SILENCE, recurrence);
  }

  AlertEpisode ended(End how) {
    return changed(stationCount, how, recipients, muted, recurrence);
  }

  private AlertEpisode changed(
      int stations,
      @Nullable End how,
      Map<String, Recipient> states,
      @Nullable Muted why,
      @Nullable Recurrence counted) {
    return new AlertEpisode(
        id, alert, details, sinceMillis, firedMillis, stations, how, states, why, counted);
  }

  private static String idOf(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString();
  }
}
