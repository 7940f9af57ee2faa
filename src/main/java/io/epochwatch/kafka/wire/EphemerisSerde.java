package io.epochwatch.kafka.wire;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.KeplerEphemeris;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Encodes and decodes the keys and values of {@code gnss.ephemerides}, the topic through which
 * ingesters share validated ephemerides. A value has the format of {@link StationRecordSerde}.
 */
public final class EphemerisSerde {
  private EphemerisSerde() {}

  /**
   * Returns a key such as {@code E11/INAV/87/2020-06-25T01:10:00}. It includes the time because
   * issues of data are reused, and compaction must not replace today's orbit with an old one.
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
