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

/** The open incidents and the last that closed, fed from their topic by one thread. */
public final class Incidents {
  static final int CLOSED_KEPT = 100;

  /** What needs a person first, then the newest. */
  private static final Comparator<Incident> LEADING_FIRST =
      Comparator.comparing((Incident incident) -> !incident.kind().needsPerson())
          .thenComparing(Incident::since, Comparator.reverseOrder())
          .thenComparing(Incident::id);

  /** Two reminders are missing: the network stage has lost its state, and will never close it. */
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

  /** Takes a record of the incidents topic. What is no incident is passed over. */
  public void take(byte[] json, long storedMillis) {
    Incident incident = IncidentJson.read(json);
    if (incident != null) {
      take(incident, storedMillis);
    }
  }

  /** Takes a change of this moment. */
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

  /** Passes on each change that is stored from now on. */
  public void listen(Consumer<Incident> changes) {
    listeners.add(new Listener(changes, clock.millis()));
  }

  /**
   * False while the network stage stands still. Nobody can then say whether the open incidents go
   * on, so they explain nothing, and each station speaks for itself.
   */
  public boolean isCurrent() {
    return !progress.isNetworkStageStalled();
  }

  /**
   * Those that need a person first, then the newest. One with no news for half an hour is left out.
   * See also {@link #isCurrent}.
   */
  public List<Incident> open() {
    long earliestMillis = clock.millis() - LAPSE_MILLIS;
    return open.stream()
        .filter(one -> one.storedMillis >= earliestMillis)
        .map(Open::incident)
        .toList();
  }

  /** The last to close comes first. */
  public List<Incident> closed() {
    return closed;
  }

  /** The open incident that accounts for a station's problem; null if it is the station's own. */
  public @Nullable Incident explaining(String station, String cause, String subject) {
    for (Incident incident : open()) {
      if (incident.explains(station, cause, subject)) {
        return isCurrent() ? incident : null;
      }
    }
    return null;
  }
}
