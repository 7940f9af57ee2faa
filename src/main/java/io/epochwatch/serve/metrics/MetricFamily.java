package io.epochwatch.serve.metrics;

/**
 * The names and help texts of the metrics that are computed at each scrape, nearly all of them
 * about stations. The names are published, and docs/reference/metrics.md lists them. {@link
 * StationSeries} must have a case for each, or it does not compile.
 */
enum MetricFamily {
  HEALTH("gnss_station_health", "0 ok, 1 degraded, 2 down, -1 warming up; absent while stale."),
  PROBLEM("gnss_station_problem", "1 for each present reason why the station is not ok."),
  SILENCED(
      "gnss_station_silenced", "1 while the station's alerts are held back; absent otherwise."),
  PROBLEM_RECURRING(
      "gnss_station_problem_recurring",
      "1 for each problem that keeps coming back to the station."),
  STALE("gnss_station_stale", "1 if the pipeline has stopped renewing the station's status."),
  STATUS_AGE("gnss_status_age_seconds", "Time since the heartbeat behind the station's status."),
  INFO("gnss_station_info", "The station's caster and equipment, and whether it is simulated."),
  LATITUDE("gnss_station_latitude_degrees", "Geodetic latitude of the station."),
  LONGITUDE("gnss_station_longitude_degrees", "Longitude of the station, east positive."),
  POSITION_OFFSET("gnss_position_offset_meters", "Smoothed code position less the declared one."),

  COORDINATE_OFFSET(
      "gnss_coordinate_offset_meters",
      "The position that the neighbours measure, less the stated one."),
  COORDINATE_VERDICT(
      "gnss_coordinate_verdict", "1 for the present verdict on the station's coordinates."),
  STREAM_UP("gnss_stream_up", "1 while the link delivers observations, else 0."),
  LINK_STATE("gnss_link_state", "1 for the present state of the link to the station's source."),
  BYTES("gnss_stream_bytes_total", "Bytes received."),
  SKIPPED_BYTES("gnss_stream_skipped_bytes_total", "Bytes outside valid RTCM frames."),
  CRC_ERRORS("gnss_crc_errors_total", "RTCM frames that failed their CRC."),
  FRAMES_LEFT_OUT("gnss_frames_left_out_total", "Valid RTCM frames that no check used, by reason."),
  MESSAGES("gnss_messages_total", "Valid RTCM frames by message type."),

  LATENCY("gnss_latency_seconds", "From the last epoch's time tag to its arrival."),
  INTERVAL("gnss_interval_seconds", "The learnt time between epochs."),
  EPOCHS("gnss_epochs_total", "Epochs checked."),
  MISSED_EPOCHS("gnss_epochs_missed_total", "Epochs that were due and did not come."),
  DROPPED_EPOCHS("gnss_epochs_dropped_total", "Epochs that came and were lost by the pipeline."),
  REJECTED_EPOCHS("gnss_epochs_rejected_total", "Epochs set aside as repeated or out of order."),
  FROZEN_EPOCHS(
      "gnss_epochs_frozen_total", "Epochs in which a system only repeated its last values."),
  GAPS("gnss_gaps_total", "Runs of missed epochs."),
  CLOCK_JUMPS("gnss_clock_jumps_total", "Millisecond resets of the receiver clock."),
  DISPLACEMENTS("gnss_displacements_total", "Sudden movements of the antenna."),

  SATELLITES("gnss_satellites", "Satellites in the last epoch."),
  OBSERVATIONS("gnss_observations_total", "Observations, one for each satellite and epoch."),
  USABLE_EPOCHS("gnss_epochs_usable_total", "Epochs with four satellites on two bands."),
  SLIPS("gnss_cycle_slips_total", "Cycle slips, one for each satellite and epoch."),
  FLAGGED_SLIPS("gnss_cycle_slips_flagged_total", "Cycle slips that the receiver reported."),
  DETECTED_SLIPS("gnss_cycle_slips_detected_total", "Cycle slips seen in the observations."),
  COMPLETENESS("gnss_completeness_ratio", "Observed over expected signals above the mask, lately."),

  CN0("gnss_cn0_dbhz", "Mean carrier-to-noise density above the mask at the last epoch."),
  MULTIPATH("gnss_multipath_meters", "Mean code multipath over 20 epochs (short) or 600 s (long)."),
  ROTI(
      "gnss_roti_tecu_per_minute", "How irregular the ionosphere is: the satellites' median ROTI."),

  INCIDENT("gnss_incident_stations", "Stations that an open incident hits."),
  SILENCED_INCIDENT(
      "gnss_incident_silenced", "1 while all stations of an open incident are silenced."),
  EXPLAINED("gnss_station_problem_explained", "1 for each problem that an incident accounts for."),

  LAG("epochwatch_consumer_lag_records", "Records that a consumer group has yet to read."),

  SATELLITE_AZIMUTH("gnss_satellite_azimuth_degrees", "Azimuth of one satellite."),
  SATELLITE_ELEVATION("gnss_satellite_elevation_degrees", "Elevation of one satellite."),
  SATELLITE_CN0("gnss_satellite_cn0_dbhz", "C/N0 of one satellite's strongest signal."),
  SATELLITE_MULTIPATH(
      "gnss_satellite_multipath_meters", "Short-window multipath of one satellite's first code.");

  final String metric;
  final String help;

  MetricFamily(String metric, String help) {

    this.metric = metric;
    this.help = help;
  }
}
