package io.epochwatch.qc.network;

import io.epochwatch.qc.incident.IncidentKind;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The open stories, oldest first. */
final class Stories implements State.Part {
  private List<Story> open = new ArrayList<>();

  List<Story> of(IncidentKind kind) {
    return open.stream().filter(story -> story.kind() == kind).toList();
  }

  @Nullable Story find(IncidentKind kind, String subject) {
    return of(kind).stream()
        .filter(story -> story.subject().equals(subject))
        .findFirst()
        .orElse(null);
  }

  /** The rule must confirm it in the same round. */
  Story open(IncidentKind kind, String subject) {
    Story story = new Story(kind, subject);
    open.add(story);
    return story;
  }

  void remove(Story story) {
    open.remove(story);
  }

  @Override
  public void transfer(State state) {
    open =
        state.list(
            open,
            new Story(IncidentKind.SUN, ""),
            (same, story) -> {
              Story own = same.restoring() ? new Story(IncidentKind.SUN, "") : story;
              own.transfer(same);
              return own;
            });
  }
}
