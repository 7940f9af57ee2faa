package io.epochwatch.rtcm;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.rtcm.frame.Millis;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;

/**
 * The RTCM recordings of real receivers that the tests read, with the start time and counts that
 * the data's manifest gives for each.
 */
enum Capture {
  STR24("trimble_netr9_STR24_dropped_packets", "2018-07-12T23:37:28", 1312, 171),
  STR17("sept_polarx5_STR17_week_rollover", "2018-07-14T23:50:18", 1126, 46),
  ROVER("rover_5hz_msm7", "2019-01-20T21:01:20.6", 638, 206),
  PIKSI("swift_piksi_5hz_msm5", "2019-01-15T08:43:56.6", 38, 0),
  /**
   * The manifest counts the 253 of 1004. There are also 168 in MSM, and a lone 1012 comes first.
   */
  SWITCH("switch_legacy_msm_legacy_msm", "2018-05-23T13:46:59", 253 + 168 + 1, 235),
  JAVAD("javad_mixed_msm_legacy", "2018-05-24T09:03:57", 34, 0),
  GEOPP("geopp_vrs_legacy_1012_first", "2017-04-18T10:39:58", 148, 0),
  /** Its week is unknown; any Monday will do. */
  TOPCON("topcon_netg3a_legacy", "2017-04-17T18:35:26", 39, 0),
  ICY("legacy_glo_day_rollover_icy", "2017-07-28T21:43:11", 7, 14),
  EPHEMERIDES("eph_only_6types", "2018-08-03T12:00:00", 0, 12),
  /** Twelve of the manifest's epochs are a cold start without satellites or true time. */
  COLD_START("msm7_36min_time_jump", "2024-11-08T19:26:31.116", 2167 - 12, 0),
  UBLOX("ublox_msm7_mixed_ubx_nmea", "2022-02-08T08:42:17.001", 158, 299_117),
  ALLOY("trimble_alloy_http_plain", "2024-08-18T21:14:25", 33, 420),
  /** Its 1001 and 1002 are tagged a second after the other messages. */
  USCL("sept_polarx5_USCL_all_types_1epoch", "2024-03-13T16:35:45", 1 + 1, 0),
  NOVATEL("novatel_oem729_msm7_navic", "2022-12-13T01:09:22", 60, 306),
  /** The manifest counts the 42 of 1002; the capture ends with the 1097 of one more. */
  EMLID("emlid_m8t_single_freq", "2019-05-29T03:38:14.991", 42 + 1, 110),
  GMSD("trimble_netr9_GMSD7_2012", "2012-10-13T23:59:44", 257, 302),
  LEGACY_2009("legacy_gps_glo_2009", "2009-12-18T23:07:00", 186, 58);

  private final String file;
  private final String start;
  final int epochs;
  final int bytesOutsideFrames;

  Capture(String file, String start, int epochs, int bytesOutsideFrames) {
    this.file = file;
    this.start = start;
    this.epochs = epochs;
    this.bytesOutsideFrames = bytesOutsideFrames;
  }

  GpsTime start() {
    return GpsTime.parse(start);
  }

  WeekSource week() {
    return WeekSource.onDate(start().toDateTime().toLocalDate());
  }

  byte[] bytes() {
    try {
      return Files.readAllBytes(SharedData.file("rtcm/" + file + ".rtcm3"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The capture without the oddity on which convbin fails, so that it can judge the values. */
  byte[] bytesForConvbin() {
    List<byte[]> frames = Streams.frames(bytes());
    switch (this) {
      case STR17 -> frames.replaceAll(frame -> withBeidouTag(frame, 0));
      case GMSD -> frames.replaceAll(frame -> withBeidouTag(frame, -Millis.BEIDOU_LAG));
      case COLD_START -> frames.subList(0, 12 * 5).clear();
      case SWITCH -> frames.replaceAll(frame -> Streams.with(frame, 12, 12, 0)); // one station id
      default -> {
        return bytes();
      }
    }
    return Streams.join(frames);
  }

  private static byte[] withBeidouTag(byte[] frame, long shiftMillis) {
    if (Streams.type(frame) != 1127) {
      return frame;
    }
    long signed =
        Millis.nearest(Streams.field(frame, Streams.TAG_BIT, 30), 1 << 30, Millis.WEEK / 2);
    return Streams.with(
        frame, Streams.TAG_BIT, 30, Math.floorMod(signed + shiftMillis, Millis.WEEK));
  }

  Decoded decode() {
    return Decoded.of(week(), bytes());
  }
}
