package io.epochwatch.station;

import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the operator has set for a station. It travels with the station's records, so a processor
 * needs no configuration and a replay meets the settings that held at the time.
 *
 * @param elevationMaskDegrees observations are expected above this elevation
 * @param position where the antenna is, perhaps only to some metres
 * @param limits only those that differ from their defaults
 * @param simulated the data is made up, and is labelled so wherever it is shown
 * @param expected the exact position and the equipment that the station should send
 */
public record StationSettings(
    double elevationMaskDegrees,
    @Nullable Vector3 position,
    Map<Limit, Double> limits,
    LeapSeconds leapSeconds,
    boolean simulated,
    Expectation expected)
    implements StationRecord {

  public static final StationSettings DEFAULT =
      new StationSettings(5, null, Map.of(), LeapSeconds.BUILT_IN, false);

  public StationSettings {
    limits = Map.copyOf(limits);
  }

  /** Settings that expect nothing of the station. */
  public StationSettings(
      double elevationMaskDegrees,
      @Nullable Vector3 position,
      Map<Limit, Double> limits,
      LeapSeconds leapSeconds,
      boolean simulated) {
    this(elevationMaskDegrees, position, limits, leapSeconds, simulated, Expectation.NONE);
  }

  public double limit(Limit limit) {
    return limits.getOrDefault(limit, limit.defaultValue());
  }

  /**
   * The position to compute with and to show: the configured one, else the station's own if that
   * lies anywhere near the ground, else the expected marker's.
   */
  public @Nullable Vector3 declaredPosition(StationMetadata metadata) {
    Vector3 own = metadata.position();
    return position != null
        ? position
        : own != null && own.length() > 6e6 ? own : expected.marker();
  }

  public StationSettings withLeapSeconds(LeapSeconds table) {
    return new StationSettings(elevationMaskDegrees, position, limits, table, simulated, expected);
  }

  public StationSettings withElevationMask(double degrees) {
    return new StationSettings(degrees, position, limits, leapSeconds, simulated, expected);
  }

  public StationSettings withExpected(Expectation stated) {
    return new StationSettings(
        elevationMaskDegrees, position, limits, leapSeconds, simulated, stated);
  }
}
