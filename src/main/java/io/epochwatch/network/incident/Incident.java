package io.epochwatch.network.incident;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.evidence.DataOrigin;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An incident as it stands after one change. {@link IncidentJson} gives its published form.
 *
 * @param id the same from open to closed
 * @param time of this change, in UTC
 * @param since when it began, in UTC; a little before it opened
 * @param subject the satellite, the caster, or the jammed bands joined by {@code +}; else empty
 * @param stations those that it hits now; once it is closed, all that it ever hit. Sorted.
 * @param region null for a satellite, the Sun or a caster, and where no station's place is known
 * @param text the evidence, as one sentence without its full stop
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
   * An open incident is told again this often, so its consumers can see that it is still watched.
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
