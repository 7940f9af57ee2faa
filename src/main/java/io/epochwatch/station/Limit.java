package io.epochwatch.station;

import io.epochwatch.text.Keyed;

/**
 * The thresholds of the station health checks that an operator can set in the configuration, each
 * with its default. Most are measured from the station's own learnt baseline.
 */
public enum Limit implements Keyed {
  /** Silence after which a station is down; never less than three intervals. */
  OUTAGE_SECONDS(10),
  /** Rise in the share of missing epochs. */
  MISSING_EPOCHS_PERCENT(10),
  /** Rise in latency. */
  LATENCY_SECONDS(5),
  /** Loss of satellites, as a share of the baseline number. */
  SATELLITE_LOSS_PERCENT(40),
  /** Drop in a band's C/N0 on all satellites, or in one sector of the sky. */
  CN0_DROP_DB(4),
  /** Ratio of multipath to its baseline. */
  MULTIPATH_RATIO(1.6),
  /** Rise in slips per 1,000 observations. */
  SLIPS_PER_THOUSAND(20),
  /** Shift of the code position, and error of the declared one. */
  POSITION_SHIFT_METERS(15),
  /** Distance of the broadcast position from the expected one. */
  EXPECTED_POSITION_METERS(0.01),
  /** Sum of the antenna's movements. */
  DISPLACEMENT_METERS(0.05),
  /** Rise in the share of frames with a bad CRC. */
  CORRUPT_FRAMES_PERCENT(5);

  private final double defaultValue;

  Limit(double defaultValue) {
    this.defaultValue = defaultValue;
  }

  public double defaultValue() {
    return defaultValue;
  }

  /** The name in configuration files and stored records, such as {@code cn0-drop-db}. */
  @Override
  public String key() {
    return Keyed.super.key().replace('_', '-');
  }
}
