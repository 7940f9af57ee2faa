package io.epochwatch.rtcm.rover;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.HashMap;
import java.util.Map;

/**
 * Notices wrong GLONASS frequency channels in observation messages. A rover takes the wavelength
 * from the channel, so a wrong one keeps it from fixing that satellite.
 */
final class GlonassChannelCheck {
  /** Only satellites on opposite sides of the Earth share a channel, and at times a spare one. */
  private static final int MOST_ON_A_CHANNEL = 2;

  private static final String ADVICE =
      ", so a rover uses wrong wavelengths and cannot fix GLONASS: check the receiver's firmware"
          + " and any converter after it";

  private final Map<Satellite, Integer> fromEphemerides = new HashMap<>();

  void addFromEphemeris(Satellite glonass, int channel) {
    fromEphemerides.put(glonass, channel);
  }

  void judge(Epoch epoch, RoverNotices notices) {
    Map<Integer, Integer> satellitesByChannel = new HashMap<>();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Satellite satellite = epoch.satellite(slot);
      int channel = epoch.channel(slot);
      if (satellite.system() != GnssSystem.GLONASS || channel == Signal.NO_CHANNEL) {
        continue;
      }
      int expected = fromEphemerides.getOrDefault(satellite, channel);
      if (satellitesByChannel.merge(channel, 1, Integer::sum) > MOST_ON_A_CHANNEL) {
        notices.note(
            "channels",
            "several GLONASS satellites have the frequency channel " + channel + ADVICE);
        return;
      } else if (expected != channel) {
        notices.note(
            "channels",
            "GLONASS %s has the frequency channel %d in its observations and %d in its ephemeris%s"
                .formatted(satellite, channel, expected, ADVICE));
      }
    }
  }
}
