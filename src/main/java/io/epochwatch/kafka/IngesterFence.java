package io.epochwatch.kafka;

import io.epochwatch.gnss.StationRecord;
import io.epochwatch.station.Heartbeat;
import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * Keeps an ingester that has lost a station out of that station's stream.
 *
 * <p>An ingester that is cut off from Kafka cannot know whether another has taken over, and its
 * producer delivers the backlog before its group can tell it. So the readers decide. Each time an
 * ingester starts a station, it draws a number for that tenure and puts it on every record. The
 * tenure that opened last in the log holds the station, and records of any other are passed over.
 * That needs no agreement between clocks. Records without the header always pass.
 */
public final class IngesterFence {
  /** No tenure has this number. */
  public static final long NOBODY = 0;

  /** The value is a byte that is 1 on a tenure's first record and 0 later, and the number. */
  private static final String HEADER = "tenure";

  private static final int HEADER_BYTES = 1 + Long.BYTES;

  /** Two heartbeats. An earlier tenure that goes on so long after the holder's last is back. */
  private static final long SILENCE_MILLIS = 10_000;

  private static final long NEVER = Long.MIN_VALUE;

  private long holder;
  private long heardMillis = NEVER;

  public IngesterFence(long holder) {
    this.holder = holder;
  }

  /** Puts a tenure's number on a record. */
  public static void mark(Headers headers, long tenure, boolean opens) {
    byte[] value =
        ByteBuffer.allocate(HEADER_BYTES).put((byte) (opens ? 1 : 0)).putLong(tenure).array();
    headers.add(HEADER, value);
  }

  public long holder() {
    return holder;
  }

  /**
   * Whether the station's next record counts.
   *
   * @param storedMillis the record's timestamp in Kafka
   */
  public boolean admits(Headers headers, StationRecord record, long storedMillis) {
    Header header = headers.lastHeader(HEADER);
    if (header == null || header.value() == null || header.value().length < HEADER_BYTES) {
      return true;
    }
    long tenure = ByteBuffer.wrap(header.value()).getLong(1);
    if (heardMillis == NEVER) {
      heardMillis = storedMillis;
    }
    // A backlog is older than its timestamps, and a clock that runs ahead must gain nothing.
    long beatMillis =
        record instanceof Heartbeat beat ? Math.min(beat.timeMillis(), storedMillis) : NEVER;
    if (header.value()[0] == 1 || holder == NOBODY) {
      holder = tenure;
      heardMillis = storedMillis;
    } else if (beatMillis > heardMillis + SILENCE_MILLIS) {
      holder = tenure;
    }
    if (tenure == holder && beatMillis != NEVER) {
      heardMillis = beatMillis;
    }
    return tenure == holder;
  }
}
