package io.epochwatch.network.detection;

import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The incidents (faults that several stations share) that are still going on, oldest first. The
 * incident rules share this list from one 30 s window to the next, and it is saved with the state
 * of the {@link NetworkEngine}, so that incidents outlast a restart.
 */
final class OpenIncidents implements State.Part {
  private List<OpenIncident> open = new ArrayList<>();

  List<OpenIncident> of(IncidentKind kind) {
    return open.stream().filter(incident -> incident.kind() == kind).toList();
  }

  @Nullable OpenIncident find(IncidentKind kind, String subject) {
    return of(kind).stream()
        .filter(incident -> incident.subject().equals(subject))
        .findFirst()
        .orElse(null);
  }

  /** Opens an incident, which the calling rule must confirm in the same window. */
  OpenIncident open(IncidentKind kind, String subject) {
    OpenIncident incident = new OpenIncident(kind, subject);
    open.add(incident);
    return incident;
  }

  void remove(OpenIncident incident) {
    open.remove(incident);
  }

  @Override
  public void transfer(State state) {
    open =
        state.list(
            open,
            new OpenIncident(IncidentKind.SUN, ""),
            (same, incident) -> {
              OpenIncident own =
                  same.restoring() ? new OpenIncident(IncidentKind.SUN, "") : incident;
              own.transfer(same);
              return own;
            });
  }
}
