package io.epochwatch.network.incident;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.evidence.DataOrigin;
import java.time.Instant;
import java.util.List;

/** Incidents for tests of what shows or sends them. */
public final class SampleIncidents {
  private static final Instant TIME = Instant.parse("2026-03-01T12:00:00Z");

  private SampleIncidents() {}

  /** Its id is the kind's key. Interference is on L1, and the caster is "caster:2101". */
  public static Incident of(IncidentKind kind, IncidentState state, String... stations) {
    boolean regional = kind == IncidentKind.INTERFERENCE || kind == IncidentKind.IONOSPHERE;
    return new Incident(
        kind.key(),
        kind,
        state,
        DataOrigin.LIVE,
        TIME,
        GpsTime.parse("2026-03-01T12:00:18"),
        TIME.minusSeconds(30),
        switch (kind) {
          case SATELLITE -> "G25";
          case INTERFERENCE -> "L1";
          case CASTER -> "caster:2101";
          case IONOSPHERE, SUN -> "";
        },
        List.of(stations),
        regional ? new Region(52.1, 5.2, 60) : null,
        switch (kind) {
          case INTERFERENCE ->
              List.of(
                  new ExplainedProblem("cn0_drop_band", "L1"),
                  new ExplainedProblem("slip_burst", null, List.of("OWN")));
          case CASTER -> List.of(new ExplainedProblem("stream_down", null));
          case SATELLITE, IONOSPHERE, SUN -> List.of();
        },
        "The evidence of " + stations.length + " stations");
  }
}
