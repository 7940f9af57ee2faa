package io.epochwatch.rtcm;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.rtcm.ephemeris.EphemerisEncoder;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.metadata.StationMessages;
import io.epochwatch.rtcm.observation.MsmEncoder;
import io.epochwatch.rtcm.observation.MsmLayout;
import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.Map;

/**
 * Encodes one station's records as RTCM 3 frames, for example to turn the simulator's output into a
 * stream. Epochs must be passed in time order, because the encoder keeps each signal's lock time
 * from one epoch to the next.
 */
public final class RtcmEncoder {
  /**
   * The lock time of a signal that first appears without {@link Epoch#LOSS_OF_LOCK}: it was tracked
   * before the stream began.
   */
  private static final long EARLIER_LOCK_MILLIS = 10 * Millis.MINUTE;

  private final int stationId;
  private final MsmLayout layout;
  private final LeapSeconds leap;

  /** The GPS time at which lock was gained, keyed by satellite and signal. */
  private final Map<Integer, Long> lockedSinceMillis = new HashMap<>();

  /**
   * @param stationId 0 to 4095
   * @param msmLevel 1 to 7, as in MSM7
   */
  public RtcmEncoder(int stationId, int msmLevel, LeapSeconds leap) {
    if (msmLevel < 1 || msmLevel > MsmLayout.MAX_LEVEL) {
      throw new IllegalArgumentException("there is no MSM" + msmLevel);
    }
    this.stationId = stationId;
    this.layout = MsmLayout.of(msmLevel);
    this.leap = leap;
  }

  /**
   * Encodes an epoch as one MSM per system, or several where a system has over 64 cells. A signal
   * without an MSM id is left out. A code more than about 150 m from its satellite's first code, or
   * a phase more than about 1,000 m from it, does not fit its field and is sent as invalid.
   */
  public byte[] encode(Epoch epoch) {
    long timeMillis = Millis.of(epoch.time());
    int[] indicators = new int[epoch.rowCount()];
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        Integer key = epoch.satellite(slot).index() * Signal.COUNT + epoch.signal(row).index();
        if (epoch.lostLock(row)) {
          lockedSinceMillis.put(key, timeMillis);
        }
        Long since = lockedSinceMillis.get(key);
        if (since == null || since > timeMillis) {
          since = timeMillis - EARLIER_LOCK_MILLIS;
          lockedSinceMillis.put(key, since);
        }
        indicators[row] = layout.lockScale().indicator(timeMillis - since);
      }
    }
    return new MsmEncoder(layout, epoch).encode(stationId, leap, row -> indicators[row]);
  }

  /**
   * Encodes message 1019, 1020, 1041, 1042, 1044, 1045 or 1046. Times are rounded to the message's
   * resolution: 60 s for Galileo, 8 s of BeiDou time for BeiDou, 15 minutes of UTC for GLONASS, and
   * 16 s for the others.
   */
  public byte[] encode(Ephemeris ephemeris) {
    return EphemerisEncoder.encode(ephemeris, leap);
  }

  /** Encodes message 1006 if the position is known, and then message 1033. */
  public byte[] encode(StationMetadata station) {
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    Vector3 position = station.position();
    if (position != null) {
      frames.writeBytes(
          StationMessages.writePosition(stationId, position, station.eccentricity().up()));
    }
    frames.writeBytes(StationMessages.writeEquipment(stationId, station));
    return frames.toByteArray();
  }

  /** Encodes message 1013, from which a decoder can find the date of a recording. */
  public byte[] encodeDate(GpsTime time) {
    return StationMessages.writeSystemParameters(stationId, time, leap);
  }
}
