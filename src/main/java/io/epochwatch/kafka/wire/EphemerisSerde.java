package io.epochwatch.kafka.wire;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.KeplerEphemeris;
import org.apache.kafka.common.errors.SerializationException;

/** The keys and values on {@code gnss.ephemerides}. A value is a station record. */
public final class EphemerisSerde {
  private EphemerisSerde() {}

  /**
   * Such as {@code E11/INAV/87/2020-06-25T01:10:00}. Issue numbers come round again, so the time is
   * part of the key: a recording then never displaces today's orbit.
   */
  public static String key(Ephemeris ephemeris) {
    String message = ephemeris instanceof KeplerEphemeris own ? own.message().name() : "LEGACY";
    return String.join(
        "/",
        ephemeris.satellite().toString(),
        message,
        Integer.toString(ephemeris.issue()),
        ephemeris.referenceTime().toString());
  }

  public static byte[] toBytes(Ephemeris ephemeris) {
    return StationRecordSerde.toBytes(ephemeris);
  }

  /**
   * Reads one value.
   *
   * @throws SerializationException if the bytes hold no ephemeris
   */
  public static Ephemeris fromBytes(byte[] bytes) {
    if (StationRecordSerde.fromBytes(bytes) instanceof Ephemeris ephemeris) {
      return ephemeris;
    }
    throw new SerializationException("the record is no ephemeris");
  }
}
