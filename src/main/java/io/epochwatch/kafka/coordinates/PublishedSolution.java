package io.epochwatch.kafka.coordinates;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.events.CoordinatesEvent;
import io.epochwatch.events.GnssEvent;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.network.baseline.Outcome;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.AntennaSetup;
import io.epochwatch.text.Keyed;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A station's measured coordinates with the verdict on its stated ones, parsed from its published
 * JSON. A later release may have written it, so its reason stays text, and a verdict that this
 * release lacks is unknown.
 *
 * @param offset the measured minus the stated position in metres; null if either is missing
 * @param json the original text
 */
public record PublishedSolution(
    String station,
    Instant time,
    Verdict verdict,
    String reason,
    String text,
    @Nullable Enu offset,
    String json) {
  private static final int MAX_BYTES = 65_536;

  /**
   * Parses one solution.
   *
   * @throws IllegalArgumentException unless the bytes are a solution
   */
  public static PublishedSolution read(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new IllegalArgumentException("the solution is larger than " + MAX_BYTES + " bytes");
    }
    CoordinatesEvent event = parse(new String(bytes, UTF_8));
    return new PublishedSolution(
        event.station(),
        event.time(),
        Keyed.parse(Verdict.class, event.verdict().jsonName()),
        event.reasonName(),
        event.text(),
        offset(event),
        event.json());
  }

  /**
   * The whole solution, but for its baselines, which are not published.
   *
   * @throws IllegalArgumentException if it has a value that this release does not know
   */
  public CoordinateSolution toSolution() {
    CoordinatesEvent event = parse(json);
    return new CoordinateSolution(
        station,
        GpsTime.of(event.gpsTime()),
        time,
        Keyed.parse(DataOrigin.class, event.realm().jsonName()),
        Keyed.parse(Outcome.class, reason),
        Keyed.parse(AntennaSetup.Source.class, event.stated().jsonName()),
        event.measured() == null ? null : measured(event.measured()),
        List.of());
  }

  private static CoordinatesEvent parse(String json) {
    if (GnssEvent.parse(json) instanceof CoordinatesEvent event) {
      return event;
    }
    throw new IllegalArgumentException("the record lacks the fields of a solution");
  }

  private CoordinateSolution.Measured measured(CoordinatesEvent.Measured measured) {
    return new CoordinateSolution.Measured(
        ecef(measured.marker()),
        ecef(measured.referencePoint()),
        offset,
        enu(measured.sigmaMeters()),
        enu(measured.toleranceMeters()),
        measured.hours(),
        measured.references(),
        measured.heightReferences(),
        measured.antennaModelled());
  }

  private static @Nullable Enu offset(CoordinatesEvent event) {
    CoordinatesEvent.Enu meters = event.measured() == null ? null : event.measured().offsetMeters();
    return meters == null ? null : enu(meters);
  }

  private static Vector3 ecef(CoordinatesEvent.Position position) {
    return new Vector3(position.xMeters(), position.yMeters(), position.zMeters());
  }

  private static Enu enu(CoordinatesEvent.Enu meters) {
    return new Enu(meters.east(), meters.north(), meters.up());
  }
}
