package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.StationMetadata;

/**
 * Where a station's given position comes from: its RTCM stream, a RINEX header or the operator.
 * That decides how closely the single point positions from its codes must agree with it. See {@link
 * FixSummary}.
 */
public enum PositionSource {
  /** RTCM 1005 or 1006. */
  BROADCAST,
  /** {@code expect} or a coordinates file. */
  EXPECTED,
  /** The key {@code position}, which may be approximate. */
  CONFIGURED,
  /** A RINEX header, which often holds a single fix. */
  HEADER;

  /** The source of the position that the station itself declares. */
  public static PositionSource of(StationMetadata declared) {
    return declared.approximate() ? HEADER : BROADCAST;
  }

  /** As in "the expected position". */
  public String adjective() {
    return switch (this) {
      case BROADCAST, HEADER -> "declared";
      case EXPECTED -> "expected";
      case CONFIGURED -> "configured";
    };
  }
}
