package io.epochwatch.rtcm;

import io.epochwatch.rtcm.ephemeris.EphemerisLayout;
import io.epochwatch.rtcm.observation.ObservationFrame;

/** What an RTCM 3 message number stands for. */
public final class MessageTypes {
  private MessageTypes() {}

  public static boolean isObservation(int type) {
    return ObservationFrame.isObservation(type);
  }

  public static boolean isEphemeris(int type) {
    return EphemerisLayout.of(type) != null;
  }
}
