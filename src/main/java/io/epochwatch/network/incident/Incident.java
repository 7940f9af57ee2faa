package io.epochwatch.network.incident;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.evidence.DataOrigin;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fault that several stations share, such as a jammer or a faulty satellite, as it is published
 * each time it opens, changes or closes. {@link IncidentJson} writes it to the topic {@code
 * gnss.incidents}.
 *
 * @param id stays the same from opening to closing
 * @param realm whether the stations' data are live, recorded or simulated
 * @param time the time of this change, in UTC
 * @param since when the fault began, in UTC, which can be a little before the incident opened
 * @param subject the satellite, the caster, or the jammed bands joined by {@code +}; otherwise
 *     empty
 * @param stations the stations affected now or, once it is closed, at any time. They are sorted.
 * @param region null for a satellite, the Sun or a caster, and if no station's position is known
 * @param text what was observed, as one sentence without a full stop
 */
public record Incident(
    String id,
    IncidentKind kind,
    IncidentState state,
    DataOrigin realm,
    Instant time,
    GpsTime gpsTime,
    Instant since,
    String subject,
    List<String> stations,
    @Nullable Region region,
    List<ExplainedProblem> explains,
    String text) {

  /**
   * An open incident is republished this often, so that consumers can see that the detector is
   * still running.
   */
  public static final Duration REMINDER = Duration.ofMinutes(15);

  public Incident {
    stations = stations.stream().sorted().toList();
    explains = List.copyOf(explains);
  }

  public boolean isOpen() {
    return state != IncidentState.CLOSED;
  }

  public boolean hits(String station) {
    return Collections.binarySearch(stations, station) >= 0;
  }

  /** Whether this problem of a station is the incident's doing, and not the station's own. */
  public boolean explains(String station, String cause, String problemSubject) {
    return hits(station)
        && explains.stream()
            .anyMatch(each -> each.covers(cause, problemSubject) && !each.excepts(station));
  }

  /** A few words, such as "Satellite G25" or "Interference on L1". */
  public String title() {
    return switch (kind) {
      case SATELLITE -> "Satellite " + subject;
      case INTERFERENCE -> "Interference on " + subject.replace("+", " and ");
      case IONOSPHERE -> "Disturbed ionosphere";
      case SUN -> "Solar flare";
      case CASTER -> "Caster " + subject;
    };
  }
}
