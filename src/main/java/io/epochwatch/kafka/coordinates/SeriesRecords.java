package io.epochwatch.kafka.coordinates;

import io.epochwatch.kafka.Topic;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Encodes the keys and values of {@link Topic#COORDINATE_SERIES}, which holds each station's
 * measured coordinates (solutions) over time. Thirteen months of hourly solutions are too many for
 * {@code serve} to read at each start, so each solution is also written there under three keys, and
 * Kafka's compaction thins the series:
 *
 * <ul>
 *   <li>{@code latest STATION} holds the solution's JSON.
 *   <li>{@code d16800 STATION} holds the last {@link SeriesPoint} of that day.
 *   <li>{@code h17p STATION} holds the last point with a verdict (here {@code p} for pass) in an
 *       hour. The hour's number starts again after {@link #HOURLY_DAYS} days.
 * </ul>
 *
 * <p>Each value begins with the format's version in one byte. Bytes may be added after a point.
 */
public final class SeriesRecords {
  /** As long as the history of the other grades. */
  public static final int HOURLY_DAYS = 35;

  private static final byte FORMAT = 1;
  private static final String LATEST = "latest";

  private SeriesRecords() {}

  /** The records for one solution, by key. */
  public static Map<String, byte[]> of(String station, SeriesPoint point, byte[] json) {
    ByteBuffer packed = ByteBuffer.allocate(1 + SeriesPoint.BYTES).put(FORMAT);
    point.write(packed);
    long hour = point.hour() % (24 * HOURLY_DAYS);
    Map<String, byte[]> records = new LinkedHashMap<>();
    records.put("h" + hour + point.verdictLetter() + " " + station, packed.array());
    records.put("d" + point.day() + " " + station, packed.array());
    records.put(
        LATEST + " " + station, ByteBuffer.allocate(1 + json.length).put(FORMAT).put(json).array());
    return records;
  }

  /**
   * Passes on one record's station, with its latest solution's JSON or a point of its series.
   *
   * @throws IllegalArgumentException if it is damaged or of a later format
   */
  public static void read(
      String key,
      byte[] value,
      BiConsumer<String, byte[]> latest,
      BiConsumer<String, SeriesPoint> points) {
    int space = key.indexOf(' ');
    if (space < 0 || value.length <= SeriesPoint.BYTES || value[0] != FORMAT) {
      throw new IllegalArgumentException("not a record of a coordinate series in format " + FORMAT);
    }
    String station = key.substring(space + 1);
    if (key.startsWith(LATEST)) {
      latest.accept(station, Arrays.copyOfRange(value, 1, value.length));
    } else {
      points.accept(station, SeriesPoint.read(ByteBuffer.wrap(value).position(1)));
    }
  }
}
