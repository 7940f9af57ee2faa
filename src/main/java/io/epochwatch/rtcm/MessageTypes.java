package io.epochwatch.rtcm;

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
