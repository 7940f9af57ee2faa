package io.epochwatch.kafka.wire;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.epochwatch.qc.count.status.StationStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Encodes and decodes the values of the topic {@code gnss.status}. Each is a {@link StationStatus}
 * as one JSON object, in which null means "not known". The class is thread-safe.
 */
public final class StatusSerde {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .addModule(
              new SimpleModule()
                  .addSerializer(Double.class, new FiniteOrNullSerializer())
                  .addSerializer(double.class, new FiniteOrNullSerializer()))
          .build();
  private static final ObjectWriter WRITER = JSON.writerFor(StationStatus.class);
  private static final ObjectReader READER = JSON.readerFor(StationStatus.class);

  private StatusSerde() {}

  public static byte[] toBytes(StationStatus status) {
    try {
      return WRITER.writeValueAsBytes(status);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Decodes a status, and ignores fields that a later release has added.
   *
   * @throws SerializationException if the bytes are damaged, are no status, or have a later format
   */
  public static StationStatus fromBytes(byte[] bytes) {
    StationStatus status;
    try {
      status = READER.readValue(bytes);
    } catch (IOException e) {
      throw new SerializationException("not a station status", e);
    }
    if (status == null || !hasEveryPart(status)) {
      throw new SerializationException("not a station status");
    }
    if (status.schema() > StationStatus.SCHEMA) {
      throw new SerializationException(
          "the status has format "
              + status.schema()
              + "; this release reads up to "
              + StationStatus.SCHEMA);
    }
    return status;
  }

  private static boolean hasEveryPart(StationStatus status) {
    return Stream.of(
            status.station(),
            status.health(),
            status.link(),
            status.equipment(),
            status.totals(),
            status.systems(),
            status.satellites())
        .allMatch(Objects::nonNull);
  }
}
