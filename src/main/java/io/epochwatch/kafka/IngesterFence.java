package io.epochwatch.kafka;

import io.epochwatch.gnss.StationRecord;
import io.epochwatch.station.Heartbeat;
import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * Discards the late records of an ingester that has lost a station to another one, by means of a
 * fencing token. Every reader of {@code gnss.epochs} keeps one fence for each station.
 *
 * <p>An ingester that is cut off from Kafka cannot know that another has taken over, and its
 * producer delivers the backlog before it rejoins the group. So the readers must decide. Each time
 * an ingester starts a station, it draws a random token and puts it in a header of every record.
 * The token whose first record is latest in the log holds the station, and records with any other
 * are discarded. This needs no synchronized clocks. Records without the header are always admitted.
 */
public final class IngesterFence {
  /** The holder before any token has been seen. No token has this value. */
  public static final long NOBODY = 0;

  /**
   * The header's name. Its value is one byte, 1 on a token's first record and 0 later, and the
   * token.
   */
  private static final String HEADER = "tenure";

  private static final int HEADER_BYTES = 1 + Long.BYTES;

  /**
   * Two heartbeat periods. If another token's heartbeat is this much newer than the holder's last,
   * the holder has gone and that token takes the station back.
   */
  private static final long SILENCE_MILLIS = 10_000;

  private static final long NEVER = Long.MIN_VALUE;

  private long holder;
  private long holderSeenMillis = NEVER;

  public IngesterFence(long holder) {
    this.holder = holder;
  }

  /** Adds the header with a fencing token to a record. */
  public static void mark(Headers headers, long token, boolean isFirst) {
    byte[] value =
        ByteBuffer.allocate(HEADER_BYTES).put((byte) (isFirst ? 1 : 0)).putLong(token).array();
    headers.add(HEADER, value);
  }

  public long holder() {
    return holder;
  }

  /**
   * Returns whether to use the station's next record. It must be called for every record, in order.
   *
   * @param storedMillis the record's timestamp in Kafka
   */
  public boolean admits(Headers headers, StationRecord record, long storedMillis) {
    Header header = headers.lastHeader(HEADER);
    if (header == null || header.value() == null || header.value().length < HEADER_BYTES) {
      return true;
    }
    long token = ByteBuffer.wrap(header.value()).getLong(1);
    if (holderSeenMillis == NEVER) {
      holderSeenMillis = storedMillis;
    }
    // Use the earlier of the two times. A backlog was made long before Kafka stored it, and an
    // ingester whose clock runs ahead must not win the station by that.
    long beatMillis =
        record instanceof Heartbeat beat ? Math.min(beat.timeMillis(), storedMillis) : NEVER;
    if (header.value()[0] == 1 || holder == NOBODY) {
      holder = token;
      holderSeenMillis = storedMillis;
    } else if (beatMillis > holderSeenMillis + SILENCE_MILLIS) {
      holder = token;
    }
    if (token == holder && beatMillis != NEVER) {
      holderSeenMillis = beatMillis;
    }
    return token == holder;
  }
}
