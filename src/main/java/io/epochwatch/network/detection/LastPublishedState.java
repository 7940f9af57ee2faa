package io.epochwatch.network.detection;

import io.epochwatch.network.incident.ExplainedProblem;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.state.State;
import java.util.List;

/**
 * Remembers what was last published about an open incident, and decides whether a new event is
 * needed. One is needed when the subject, the stations or the explained problems change, and every
 * 15 minutes as a reminder.
 */
final class LastPublishedState implements State.Part {

  /**
   * A satellite incident's station list is republished at most this often. It changes constantly as
   * the satellite moves, and no alert depends on it.
   */
  private static final int SATELLITE_UPDATE_WINDOWS = 5 * EvidenceWindows.PER_MINUTE;

  private static final long REMINDER_WINDOWS =
      Incident.REMINDER.toSeconds() / EvidenceWindows.SECONDS;

  private String id = "";
  private long window;
  private String subject = "";
  private List<String> stations = List.of();
  private List<ExplainedProblem> explains = List.of();

  boolean exists() {
    return !id.isEmpty();
  }

  String id() {
    return id;
  }

  boolean needsPublishing(Incident incident) {
    long windows = EvidenceWindows.of(incident.gpsTime()) - window;
    boolean urgent = incident.kind() != IncidentKind.SATELLITE;
    return !incident.subject().equals(subject)
        || !incident.explains().equals(explains)
        || (!incident.stations().equals(stations)
            && (urgent || windows >= SATELLITE_UPDATE_WINDOWS))
        || windows >= REMINDER_WINDOWS;
  }

  void update(Incident incident) {
    id = incident.id();
    window = EvidenceWindows.of(incident.gpsTime());
    subject = incident.subject();
    stations = incident.stations();
    explains = incident.explains();
  }

  @Override
  public void transfer(State state) {
    id = state.of(id);
    window = state.of(window);
    subject = state.of(subject);
    stations = state.list(stations, "", State::of);
    explains =
        state.list(explains, new ExplainedProblem("", null), LastPublishedState::transferExplained);
  }

  private static ExplainedProblem transferExplained(State state, ExplainedProblem value) {
    return new ExplainedProblem(
        state.of(value.cause()),
        state.optional(value.subject(), "", State::of),
        state.list(value.except(), "", State::of));
  }
}
