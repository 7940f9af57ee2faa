package io.epochwatch.events;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A station's health, or its list of problems, has changed.
 *
 * @param problems all the problems that the station has now
 */
public record HealthEvent(
    Envelope envelope, String station, State state, State previous, List<Problem> problems)
    implements StationEvent {
  /** The overall health of a station. */
  public enum State implements JsonConstant {
    /** The station has not yet sent enough data for its baselines to be learnt. */
    WARMING_UP,
    OK,
    /** The station sends data, but has at least one problem. */
    DEGRADED,
    /** The station sends no observations. */
    DOWN,
    /** A state of a later release. */
    UNKNOWN
  }

  /** The kinds of problem. The runbook, {@code docs/alerts.md}, says what each means. */
  public enum Cause implements JsonConstant {
    STREAM_DOWN,
    MISSING_EPOCHS,
    LATENCY,
    SYSTEM_LOST,
    SIGNAL_LOST,
    FEW_SATELLITES,
    CN0_DROP_BAND,
    CN0_DROP_ALL,
    OBSTRUCTION,
    MULTIPATH_RISE,
    SLIP_BURST,
    POSITION_SHIFT,
    METADATA_CHANGE,
    CORRUPT_FRAMES,
    MIXED_SOURCES,
    FROZEN,
    WRONG_POSITION,
    UNUSABLE_STREAM,
    /** A cause of a later release. {@link Problem#causeName} has its name. */
    UNKNOWN
  }

  /**
   * One reason why a station is not OK.
   *
   * @param causeName the cause as the JSON names it, such as {@code cn0_drop_band}
   * @param subject the system, signal or band concerned, or empty
   * @param text a sentence for the operator, with what was measured and the likely cause
   * @param azimuthDegrees the middle of an obstruction's sector, clockwise from north
   */
  public record Problem(
      Cause cause, String causeName, String subject, String text, @Nullable Double azimuthDegrees) {
    static Problem read(Fields json) {
      return new Problem(
          json.constant("cause", Cause.UNKNOWN),
          json.text("cause"),
          json.text("subject"),
          json.text("text"),
          json.optionalNumber("azimuthDegrees"));
    }
  }

  static HealthEvent read(Envelope envelope, Fields json) {
    return new HealthEvent(
        envelope,
        json.text("station"),
        json.constant("state", State.UNKNOWN),
        json.constant("previous", State.UNKNOWN),
        json.list("problems", Problem::read));
  }
}
