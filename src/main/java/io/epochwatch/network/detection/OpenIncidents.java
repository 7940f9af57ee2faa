package io.epochwatch.network.detection;

import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The open stories, oldest first. */
final class OpenIncidents implements State.Part {
  private List<OpenIncident> open = new ArrayList<>();

  List<OpenIncident> of(IncidentKind kind) {
    return open.stream().filter(story -> story.kind() == kind).toList();
  }

  @Nullable OpenIncident find(IncidentKind kind, String subject) {
    return of(kind).stream()
        .filter(story -> story.subject().equals(subject))
        .findFirst()
        .orElse(null);
  }

  /** The rule must confirm it in the same round. */
  OpenIncident open(IncidentKind kind, String subject) {
    OpenIncident story = new OpenIncident(kind, subject);
    open.add(story);
    return story;
  }

  void remove(OpenIncident story) {
    open.remove(story);
  }

  @Override
  public void transfer(State state) {
    open =
        state.list(
            open,
            new OpenIncident(IncidentKind.SUN, ""),
            (same, story) -> {
              OpenIncident own = same.restoring() ? new OpenIncident(IncidentKind.SUN, "") : story;
              own.transfer(same);
              return own;
            });
  }
}
