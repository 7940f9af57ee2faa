package io.epochwatch.network.detection;

import io.epochwatch.network.incident.ExplainedProblem;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.state.State;
import io.epochwatch.text.Text;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Consumer;

/** Judges the rounds of one realm in their order, and tells each change of an incident. */
public final class IncidentDetector implements State.Part {
  /** Fewer stations have no incidents. */
  public static final int FEWEST_STATIONS = IncidentRule.FEWEST_STATIONS;

  /** The Sun comes first: a flare also looks like interference and like a storm. */
  private static final List<IncidentRule> RULES =
      List.of(
          new SunRule(),
          new CasterRule(),
          new SatelliteRule(),
          new InterferenceRule(),
          new IonosphereRule());

  private static final DateTimeFormatter ID_TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss", Locale.ROOT);

  private final DataOrigin realm;
  private final Consumer<Incident> incidents;
  private final OpenIncidents stories = new OpenIncidents();
  private long lastRound;
  private int leapSeconds;

  public IncidentDetector(DataOrigin realm, Consumer<Incident> incidents) {
    this.realm = realm;
    this.incidents = incidents;
  }

  /** Takes a round's evidence by station; there is at least one. */
  public void judge(long number, SortedMap<String, Evidence> evidence) {
    EvidenceWindow round = new EvidenceWindow(number, evidence);
    lastRound = number;
    leapSeconds = round.all().get(0).evidence().leapSeconds();
    for (IncidentRule rule : RULES) {
      rule.judge(round, stories);
      for (OpenIncident story : stories.of(rule.kind())) {
        if (number - story.confirmedRound() >= rule.lingerRounds()) {
          close(story, "Over after ");
        } else {
          tell(story, story.explains(rule, round));
        }
      }
    }
  }

  /** The data have ended: closes what is open. */
  public void finish() {
    for (IncidentRule rule : RULES) {
      for (OpenIncident story : stories.of(rule.kind())) {
        close(
            story,
            story.confirmedRound() == lastRound
                ? "Still going on when the data ended, after "
                : "Over after ");
      }
    }
  }

  private void tell(OpenIncident story, List<ExplainedProblem> explains) {
    boolean begun = story.telling.hasBegun();
    IncidentState state = begun ? IncidentState.CHANGED : IncidentState.OPEN;
    Incident incident = incident(story, state, story.stations(), explains, story.text());
    if (!begun || story.telling.isNews(incident)) {
      story.telling.told(incident);
      incidents.accept(incident);
    }
  }

  private void close(OpenIncident story, String ending) {
    stories.remove(story);
    double seconds = (story.confirmedRound() + 1.0 - story.sinceRound()) * EvidenceWindows.SECONDS;
    String text = ending + Text.duration(seconds) + ". At its height: " + story.textAtHeight();
    incidents.accept(incident(story, IncidentState.CLOSED, story.everHit(), List.of(), text));
  }

  private Incident incident(
      OpenIncident story,
      IncidentState state,
      List<String> stations,
      List<ExplainedProblem> explains,
      String text) {
    return new Incident(
        story.telling.hasBegun() ? story.telling.id() : newId(story),
        story.kind(),
        state,
        realm,
        utc(lastRound),
        EvidenceWindows.start(lastRound),
        utc(story.sinceRound()),
        story.subject(),
        stations,
        story.region(),
        explains,
        text);
  }

  /**
   * Such as {@code satellite-20210101T171930-5f3a09c1}. Stations and casters may be named anyhow.
   */
  private String newId(OpenIncident story) {
    int hash = Objects.hash(realm.key(), story.subject(), story.stations());
    String time = ID_TIME.format(EvidenceWindows.start(lastRound).toDateTime());
    return String.format(Locale.ROOT, "%s-%s-%08x", story.kind().key(), time, hash);
  }

  private Instant utc(long round) {
    return EvidenceWindows.start(round)
        .toDateTime()
        .toInstant(ZoneOffset.UTC)
        .minusSeconds(leapSeconds);
  }

  @Override
  public void transfer(State state) {
    stories.transfer(state);
    lastRound = state.of(lastRound);
    leapSeconds = state.of(leapSeconds);
  }
}
