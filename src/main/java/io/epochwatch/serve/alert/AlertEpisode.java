package io.epochwatch.serve.alert;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One alert from its firing until everybody has heard of its end. It is stored as one record, so no
 * crash can part an alert from the messages that are owed for it. Times are Unix milliseconds.
 *
 * @param sinceMillis when its condition began
 * @param stationCount the most stations that it has concerned at once
 * @param end null while it fires
 * @param hearers by the id of each entry that existed when it fired
 */
public record AlertEpisode(
    String id,
    Alert alert,
    AlertDetails facts,
    long sinceMillis,
    long firedMillis,
    int stationCount,
    @Nullable End end,
    Map<String, Hearer> hearers) {

  /**
   * How and when it ended.
   *
   * @param clearMillis when its condition was first seen to be gone
   * @param resolvedMillis when that had lasted long enough
   * @param removed it ended because its station or caster is no longer monitored
   */
  public record End(long clearMillis, long resolvedMillis, boolean removed) {}

  /** How much an entry has heard. */
  public enum Heard {
    /** It has no station that is concerned, so far. */
    NOT_CONCERNED,
    NOTHING,
    FIRING,
    ALL
  }

  /**
   * One entry's part in it.
   *
   * @param stations the concerned ones that the entry covers, up to {@link
   *     AlertEpisodes#MOST_NAMES}
   */
  public record Hearer(Heard heard, List<String> stations) {
    public Hearer {
      stations = List.copyOf(stations);
    }
  }

  public AlertEpisode {
    hearers = Map.copyOf(hearers);
  }

  /** The next message that an entry must get, if any. */
  @Nullable PendingNotification owedTo(String entryId) {
    Hearer hearer = hearers.get(entryId);
    if (hearer == null) {
      return null;
    } else if (hearer.heard() == Heard.NOTHING) {
      return new PendingNotification(this, null, hearer.stations());
    }
    return hearer.heard() == Heard.FIRING && end != null
        ? new PendingNotification(this, end, hearer.stations())
        : null;
  }

  AlertEpisode with(String entryId, Hearer hearer) {
    Map<String, Hearer> all = new TreeMap<>(hearers);
    all.put(entryId, hearer);
    return new AlertEpisode(id, alert, facts, sinceMillis, firedMillis, stationCount, end, all);
  }

  AlertEpisode concerning(int stations) {
    int most = Math.max(stationCount, stations);
    return new AlertEpisode(id, alert, facts, sinceMillis, firedMillis, most, end, hearers);
  }

  AlertEpisode ended(End how) {
    return new AlertEpisode(id, alert, facts, sinceMillis, firedMillis, stationCount, how, hearers);
  }
}
