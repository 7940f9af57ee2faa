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

/**
 * Finds incidents, which are faults that several stations share, such as a jammer or a failed
 * caster. It applies every {@link IncidentRule} to the symptoms that the stations report for each
 * 30 s window, and publishes an {@link Incident} whenever one opens, changes or closes. One
 * detector handles the stations of one origin: live, recorded or simulated. Both the live {@link
 * NetworkEngine} and the {@code check} command use it.
 */
public final class IncidentDetector implements State.Part {

  /** The number of stations that an incident needs. */
  public static final int FEWEST_STATIONS = IncidentRule.FEWEST_STATIONS;

  /** The Sun's rule runs first, because a flare also looks like interference and like a storm. */
  private static final List<IncidentRule> RULES =
      List.of(
          new SunRule(),
          new CasterRule(),
          new SatelliteRule(),
          new InterferenceRule(),
          new IonosphereRule());

  private static final DateTimeFormatter ID_TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss", Locale.ROOT);

  private final DataOrigin origin;
  private final Consumer<Incident> incidents;
  private final OpenIncidents openIncidents = new OpenIncidents();
  private long lastWindow;
  private int leapSeconds;

  public IncidentDetector(DataOrigin origin, Consumer<Incident> incidents) {
    this.origin = origin;
    this.incidents = incidents;
  }

  /**
   * Evaluates the next window. The map holds each station's evidence by name, and must not be
   * empty.
   */
  public void evaluate(long number, SortedMap<String, Evidence> evidence) {
    EvidenceWindow window = new EvidenceWindow(number, evidence);
    lastWindow = number;
    leapSeconds = window.all().get(0).evidence().leapSeconds();
    for (IncidentRule rule : RULES) {
      rule.evaluate(window, openIncidents);
      for (OpenIncident open : openIncidents.of(rule.kind())) {
        if (number - open.confirmedWindow() >= rule.lingerWindows()) {
          close(open, "Over after ");
        } else {
          publishIfChanged(open, open.explains(rule, window));
        }
      }
    }
  }

  /** The data have ended: closes what is open. */
  public void finish() {
    for (IncidentRule rule : RULES) {
      for (OpenIncident open : openIncidents.of(rule.kind())) {
        close(
            open,
            open.confirmedWindow() == lastWindow
                ? "Still going on when the data ended, after "
                : "Over after ");
      }
    }
  }

  private void publishIfChanged(OpenIncident open, List<ExplainedProblem> explains) {
    boolean alreadyPublished = open.lastPublished.exists();
    IncidentState state = alreadyPublished ? IncidentState.CHANGED : IncidentState.OPEN;
    Incident event = event(open, state, open.stations(), explains, open.text());
    if (!alreadyPublished || open.lastPublished.needsPublishing(event)) {
      open.lastPublished.update(event);
      incidents.accept(event);
    }
  }

  private void close(OpenIncident open, String ending) {
    openIncidents.remove(open);
    double seconds = (open.confirmedWindow() + 1.0 - open.sinceWindow()) * EvidenceWindows.SECONDS;
    String text = ending + Text.duration(seconds) + ". At its height: " + open.peakText();
    incidents.accept(event(open, IncidentState.CLOSED, open.everHit(), List.of(), text));
  }

  private Incident event(
      OpenIncident open,
      IncidentState state,
      List<String> stations,
      List<ExplainedProblem> explains,
      String text) {
    return new Incident(
        open.lastPublished.exists() ? open.lastPublished.id() : newId(open),
        open.kind(),
        state,
        origin,
        utc(lastWindow),
        EvidenceWindows.start(lastWindow),
        utc(open.sinceWindow()),
        open.subject(),
        stations,
        open.region(),
        explains,
        text);
  }

  /**
   * Returns an id such as {@code satellite-20210101T171930-5f3a09c1}. Station and caster names are
   * hashed, since they may hold any character.
   */
  private String newId(OpenIncident open) {
    int hash = Objects.hash(origin.key(), open.subject(), open.stations());
    String time = ID_TIME.format(EvidenceWindows.start(lastWindow).toDateTime());
    return String.format(Locale.ROOT, "%s-%s-%08x", open.kind().key(), time, hash);
  }

  private Instant utc(long window) {
    return EvidenceWindows.start(window)
        .toDateTime()
        .toInstant(ZoneOffset.UTC)
        .minusSeconds(leapSeconds);
  }

  @Override
  public void transfer(State state) {
    openIncidents.transfer(state);
    lastWindow = state.of(lastWindow);
    leapSeconds = state.of(leapSeconds);
  }
}
