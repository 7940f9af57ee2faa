package io.epochwatch.serve.network;

import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentJson;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the open incidents and the last 100 closed ones in memory, for the API, the metrics and the
 * alerts. An incident is a fault that several stations share, such as a jammer. One thread feeds
 * this class from the incident topic, and any thread may read it.
 */
public final class Incidents {
  static final int CLOSED_KEPT = 100;

  /** Sorts the incidents that need someone to act first, and then the newest first. */
  private static final Comparator<Incident> LEADING_FIRST =
      Comparator.comparing((Incident incident) -> !incident.kind().needsPerson())
          .thenComparing(Incident::since, Comparator.reverseOrder())
          .thenComparing(Incident::id);

  /**
   * An open incident is republished at fixed intervals. When two of those are missed, the network
   * stage has lost its state and will never close the incident, so it expires here.
   */
  private static final long LAPSE_MILLIS = 2 * Incident.REMINDER.toMillis();

  private record Open(Incident incident, long storedMillis) {}

  private record Listener(Consumer<Incident> changes, long fromMillis) {}

  private final InstantSource clock;
  private final PipelineProgress progress;
  private final Map<String, Open> openById = new HashMap<>();
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private volatile List<Open> open = List.of();
  private volatile List<Incident> closed = List.of();

  Incidents(InstantSource clock, PipelineProgress progress) {
    this.progress = progress;
    this.clock = clock;
  }

  /** Applies a record of the incident topic. A record that is not an incident is ignored. */
  public void take(byte[] json, long storedMillis) {
    Incident incident = IncidentJson.read(json);
    if (incident != null) {
      take(incident, storedMillis);
    }
  }

  /** Applies an incident's change as if it had been stored just now. */
  public void take(Incident incident) {
    take(incident, clock.millis());
  }

  private synchronized void take(Incident incident, long storedMillis) {
    if (incident.isOpen()) {
      openById.put(incident.id(), new Open(incident, storedMillis));
    } else {
      openById.remove(incident.id());
      List<Incident> newestFirst = new ArrayList<>(List.of(incident));
      closed.stream()
          .filter(other -> !other.id().equals(incident.id()))
          .limit(CLOSED_KEPT - 1)
          .forEach(newestFirst::add);
      closed = List.copyOf(newestFirst);
    }
    open =
        openById.values().stream()
            .sorted(Comparator.comparing(Open::incident, LEADING_FIRST))
            .toList();
    for (Listener listener : listeners) {
      if (storedMillis >= listener.fromMillis) {
        listener.changes.accept(incident);
      }
    }
  }

  /** Calls the listener with each change that is stored from now on. */
  public void listen(Consumer<Incident> changes) {
    listeners.add(new Listener(changes, clock.millis()));
  }

  /**
   * Returns false while the network stage is stalled. The open incidents may then be over, so they
   * no longer explain any station's problem.
   */
  public boolean isCurrent() {
    return !progress.isNetworkStageStalled();
  }

  /**
   * Returns the open incidents, without those that have had no update for half an hour. Those that
   * need someone to act come first, and then the newest. See also {@link #isCurrent}.
   */
  public List<Incident> open() {
    long earliestMillis = clock.millis() - LAPSE_MILLIS;
    return open.stream()
        .filter(one -> one.storedMillis >= earliestMillis)
        .map(Open::incident)
        .toList();
  }

  /** Returns the closed incidents, the most recently closed first. */
  public List<Incident> closed() {
    return closed;
  }

  /** Returns the open incident that explains a station's problem, or null if none does. */
  public @Nullable Incident explaining(String station, String cause, String subject) {
    for (Incident incident : open()) {
      if (incident.explains(station, cause, subject)) {
        return isCurrent() ? incident : null;
      }
    }
    return null;
  }
}
