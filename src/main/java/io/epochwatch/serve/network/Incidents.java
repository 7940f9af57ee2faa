package io.epochwatch.serve.network;

import io.epochwatch.qc.incident.Incident;
import io.epochwatch.qc.incident.IncidentJson;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The open incidents and the last that closed, fed from their topic by one thread. */
public final class Incidents {
  static final int CLOSED_KEPT = 100;

  /** What needs a person first, then the newest. */
  private static final Comparator<Incident> LEADING_FIRST =
      Comparator.comparing((Incident incident) -> !incident.kind().needsPerson())
          .thenComparing(Incident::since, Comparator.reverseOrder())
          .thenComparing(Incident::id);

  private final Map<String, Incident> openById = new LinkedHashMap<>();
  private volatile List<Incident> open = List.of();
  private volatile List<Incident> closed = List.of();
  private volatile BooleanSupplier judging = () -> true;

  /** Takes a value of the incidents topic, and tells whether it was an incident. */
  public boolean take(byte[] json) {
    Incident incident = IncidentJson.read(json);
    if (incident != null) {
      take(incident);
    }
    return incident != null;
  }

  public synchronized void take(Incident incident) {
    if (incident.isOpen()) {
      openById.put(incident.id(), incident);
    } else {
      openById.remove(incident.id());
      List<Incident> newestFirst = new ArrayList<>(List.of(incident));
      closed.stream()
          .filter(other -> !other.id().equals(incident.id()))
          .limit(CLOSED_KEPT - 1)
          .forEach(newestFirst::add);
      closed = List.copyOf(newestFirst);
    }
    open = openById.values().stream().sorted(LEADING_FIRST).toList();
  }

  /** Sets how to tell that the network stage is at work. The supplier must not block. */
  public void trustWhile(BooleanSupplier stageIsJudging) {
    judging = stageIsJudging;
  }

  /**
   * False while the network stage stands still. Nobody can then say whether the open incidents go
   * on, so they explain nothing, and each station speaks for itself.
   */
  public boolean isCurrent() {
    return judging.getAsBoolean();
  }

  /** Those that need a person first, then the newest. See {@link #isCurrent}. */
  public List<Incident> open() {
    return open;
  }

  /** The last to close comes first. */
  public List<Incident> closed() {
    return closed;
  }

  /** The open incident that accounts for a station's problem; null if it is the station's own. */
  public @Nullable Incident explaining(String station, String cause, String subject) {
    for (Incident incident : open) {
      if (incident.explains(station, cause, subject)) {
        return isCurrent() ? incident : null;
      }
    }
    return null;
  }
}
