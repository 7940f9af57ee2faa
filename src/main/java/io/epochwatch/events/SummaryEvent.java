package io.epochwatch.events;

import java.time.LocalDateTime;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A station's quality statistics for an hour or a day of GPS time that has ended. The components
 * have the names of the JSON fields, which {@code docs/reference/events.md} maps to the columns of
 * Anubis's reports. A figure that needs orbits is null without them.
 *
 * @param start the start of the period. This and the two epochs are in GPS time.
 * @param systems the counts of each satellite system by its name, such as {@code Galileo}
 */
public record SummaryEvent(
    Envelope envelope,
    String station,
    Period period,
    LocalDateTime start,
    LocalDateTime firstEpoch,
    LocalDateTime lastEpoch,
    @Nullable Double hours,
    @Nullable Double intervalSeconds,
    @Nullable Double minElevationDegrees,
    @Nullable Double elevationMaskDegrees,
    long expectedEpochs,
    @Nullable Long epochsBeforeStart,
    long epochs,
    long clockJumps,
    long gaps,
    long longGaps,
    long shortPieces,
    @Nullable Long expected,
    long observed,
    @Nullable Double percent,
    long observationsPerSlip,
    long withoutElevation,
    @Nullable Long expectedAboveMask,
    @Nullable Long observedAboveMask,
    @Nullable Double percentAboveMask,
    Map<String, SystemCounts> systems)
    implements StationEvent {
  /** The length of a summary. */
  public enum Period implements JsonConstant {
    HOUR,
    DAY,
    /** A period of a later release. */
    UNKNOWN
  }

  /**
   * The counts of one satellite system.
   *
   * @param multipathMeters the code multipath of each band by its RINEX number, such as {@code "1"}
   */
  public record SystemCounts(
      long epochs,
      long usableEpochs,
      long fewCodeEpochs,
      long fewPhaseEpochs,
      long singleBandCodes,
      long singleBandPhases,
      long discontinuities,
      long epochInterruptions,
      long satelliteInterruptions,
      long signalInterruptions,
      long slippedSignals,
      Map<String, Double> multipathMeters) {
    static SystemCounts read(Fields json) {
      return new SystemCounts(
          json.integer("epochs"),
          json.integer("usableEpochs"),
          json.integer("fewCodeEpochs"),
          json.integer("fewPhaseEpochs"),
          json.integer("singleBandCodes"),
          json.integer("singleBandPhases"),
          json.integer("discontinuities"),
          json.integer("epochInterruptions"),
          json.integer("satelliteInterruptions"),
          json.integer("signalInterruptions"),
          json.integer("slippedSignals"),
          json.map("multipathMeters", Fields::number));
    }
  }

  static SummaryEvent read(Envelope envelope, Fields json) {
    return new SummaryEvent(
        envelope,
        json.text("station"),
        json.constant("period", Period.UNKNOWN),
        json.gpsTime("start"),
        json.gpsTime("firstEpoch"),
        json.gpsTime("lastEpoch"),
        json.optionalNumber("hours"),
        json.optionalNumber("intervalSeconds"),
        json.optionalNumber("minElevationDegrees"),
        json.optionalNumber("elevationMaskDegrees"),
        json.integer("expectedEpochs"),
        json.optionalInteger("epochsBeforeStart"),
        json.integer("epochs"),
        json.integer("clockJumps"),
        json.integer("gaps"),
        json.integer("longGaps"),
        json.integer("shortPieces"),
        json.optionalInteger("expected"),
        json.integer("observed"),
        json.optionalNumber("percent"),
        json.integer("observationsPerSlip"),
        json.integer("withoutElevation"),
        json.optionalInteger("expectedAboveMask"),
        json.optionalInteger("observedAboveMask"),
        json.optionalNumber("percentAboveMask"),
        json.map("systems", (systems, name) -> SystemCounts.read(systems.object(name))));
  }
}
