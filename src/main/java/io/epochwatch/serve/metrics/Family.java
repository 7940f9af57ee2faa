package io.epochwatch.serve.metrics;

/**
 * The metrics that are made at each scrape. Their names are a contract, and docs/metrics.md lists
 * them all.
 */
enum Family {
  HEALTH(
      Presence.FRESH,
      "gnss_station_health",
      "0 ok, 1 degraded, 2 down, -1 warming up; absent while stale."),
  PROBLEM(
      Presence.FRESH,
      "gnss_station_problem",
      "1 for each present reason why the station is not ok."),
  STALE(
      Presence.KNOWN,
      "gnss_station_stale",
      "1 if the pipeline has stopped renewing the station's status."),
  STATUS_AGE(
      Presence.KNOWN,
      "gnss_status_age_seconds",
      "Time since the heartbeat behind the station's status."),
  INFO(
      Presence.KNOWN,
      "gnss_station_info",
      "The station's caster and equipment, and whether it is simulated."),
  LATITUDE(Presence.KNOWN, "gnss_station_latitude_degrees", "Geodetic latitude of the station."),
  LONGITUDE(
      Presence.KNOWN, "gnss_station_longitude_degrees", "Longitude of the station, east positive."),
  POSITION_OFFSET(
      Presence.FLOWING,
      "gnss_position_offset_meters",
      "Smoothed code position less the declared one."),

  STREAM_UP(Presence.FRESH, "gnss_stream_up", "1 while the link delivers observations, else 0."),
  LINK_STATE(
      Presence.FRESH,
      "gnss_link_state",
      "1 for the present state of the link to the station's source."),
  BYTES(Presence.KNOWN, "gnss_stream_bytes_total", "Bytes received."),
  SKIPPED_BYTES(
      Presence.KNOWN, "gnss_stream_skipped_bytes_total", "Bytes outside valid RTCM frames."),
  CRC_ERRORS(Presence.KNOWN, "gnss_crc_errors_total", "RTCM frames that failed their CRC."),
  MESSAGES(Presence.KNOWN, "gnss_messages_total", "Valid RTCM frames by message type."),

  LATENCY(
      Presence.FLOWING, "gnss_latency_seconds", "From the last epoch's time tag to its arrival."),
  INTERVAL(Presence.KNOWN, "gnss_interval_seconds", "The learnt time between epochs."),
  EPOCHS(Presence.KNOWN, "gnss_epochs_total", "Epochs checked."),
  MISSED_EPOCHS(
      Presence.KNOWN, "gnss_epochs_missed_total", "Epochs that were due and did not come."),
  DROPPED_EPOCHS(
      Presence.KNOWN,
      "gnss_epochs_dropped_total",
      "Epochs that came and were lost by the pipeline."),
  REJECTED_EPOCHS(
      Presence.KNOWN,
      "gnss_epochs_rejected_total",
      "Epochs set aside as repeated or out of order."),
  GAPS(Presence.KNOWN, "gnss_gaps_total", "Runs of missed epochs."),
  CLOCK_JUMPS(
      Presence.KNOWN, "gnss_clock_jumps_total", "Millisecond resets of the receiver clock."),
  DISPLACEMENTS(Presence.KNOWN, "gnss_displacements_total", "Sudden movements of the antenna."),

  SATELLITES(Presence.FLOWING, "gnss_satellites", "Satellites in the last epoch."),
  OBSERVATIONS(
      Presence.KNOWN, "gnss_observations_total", "Observations, one for each satellite and epoch."),
  USABLE_EPOCHS(
      Presence.KNOWN, "gnss_epochs_usable_total", "Epochs with four satellites on two bands."),
  SLIPS(Presence.KNOWN, "gnss_cycle_slips_total", "Cycle slips, one for each satellite and epoch."),
  FLAGGED_SLIPS(
      Presence.KNOWN, "gnss_cycle_slips_flagged_total", "Cycle slips that the receiver reported."),
  DETECTED_SLIPS(
      Presence.KNOWN, "gnss_cycle_slips_detected_total", "Cycle slips seen in the observations."),
  COMPLETENESS(
      Presence.FLOWING,
      "gnss_completeness_ratio",
      "Observed over expected signals above the mask, lately."),

  CN0(
      Presence.FLOWING,
      "gnss_cn0_dbhz",
      "Mean carrier-to-noise density above the mask at the last epoch."),
  MULTIPATH(
      Presence.FLOWING,
      "gnss_multipath_meters",
      "Mean code multipath over 20 epochs (short) or 600 s (long)."),

  LAG(
      Presence.PROCESS,
      "epochwatch_consumer_lag_records",
      "Records that a consumer group has yet to read."),

  SATELLITE_AZIMUTH(
      Presence.PER_SATELLITE, "gnss_satellite_azimuth_degrees", "Azimuth of one satellite."),
  SATELLITE_ELEVATION(
      Presence.PER_SATELLITE, "gnss_satellite_elevation_degrees", "Elevation of one satellite."),
  SATELLITE_CN0(
      Presence.PER_SATELLITE,
      "gnss_satellite_cn0_dbhz",
      "C/N0 of one satellite's strongest signal."),
  SATELLITE_MULTIPATH(
      Presence.PER_SATELLITE,
      "gnss_satellite_multipath_meters",
      "Short-window multipath of one satellite's first code.");

  /** When a station has the series. */
  enum Presence {
    /** It has a status, however old. */
    KNOWN,
    /** It is not stale. */
    FRESH,
    /** It has current values. */
    FLOWING,
    /** It has current values, and the configuration asks for those of each satellite. */
    PER_SATELLITE,
    /** Never: the series is about the process. */
    PROCESS
  }

  final Presence presence;
  final String metric;
  final String help;

  Family(Presence presence, String metric, String help) {
    this.presence = presence;
    this.metric = metric;
    this.help = help;
  }
}
