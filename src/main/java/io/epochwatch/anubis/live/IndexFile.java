package io.epochwatch.anubis.live;

import io.epochwatch.failure.ExplainedException;
import io.epochwatch.kafka.IngesterFence;
import io.epochwatch.kafka.TopicExtent;
import io.epochwatch.output.WholeFile;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Saves and loads the {@link SpanIndex} of the periodic reports, so that a restart reads only the
 * Kafka records that were stored since. The index can be rebuilt from the topic, so a file that is
 * damaged, or belongs to another topic or period, is ignored with a warning.
 */
final class IndexFile {
  static final String NAME = ".epochwatch-index.gz";

  private static final Logger LOG = LoggerFactory.getLogger(IndexFile.class);

  /** The first byte, once the file is unpacked. */
  private static final int VERSION = 1;

  private final Path file;
  private final TopicExtent topic;

  IndexFile(Path directory, TopicExtent topic) {
    this.file = directory.resolve(NAME);
    this.topic = topic;
  }

  /**
   * Loads the index, without the periods that Kafka's retention has deleted. Returns an empty index
   * if there is no usable file.
   */
  SpanIndex read(long periodNanos, long nowMillis) {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      // Unpack it all first, so that gzip's checksum is verified before any length in it is
      // trusted.
      DataInputStream data = new DataInputStream(new ByteArrayInputStream(in.readAllBytes()));
      if (data.readByte() != VERSION) {
        throw new IOException("it is of a later release");
      }
      if (!data.readUTF().equals(topic.id()) || data.readLong() != periodNanos) {
        throw new IOException("it is of another topic or period");
      }
      return read(data, new SpanIndex(periodNanos), nowMillis);
    } catch (NoSuchFileException firstStart) {
      return new SpanIndex(periodNanos);
    } catch (IOException e) {
      LOG.warn(
          "{} is not used, and all stored epochs are read: {}",
          file,
          ExplainedException.describe(e));
      return new SpanIndex(periodNanos);
    }
  }

  private SpanIndex read(DataInputStream data, SpanIndex index, long nowMillis) throws IOException {
    for (int left = data.readInt(); left > 0; left--) {
      int partition = data.readInt();
      long offset = data.readLong();
      if (offset > topic.endOffsets().getOrDefault(partition, 0L)) {
        throw new IOException("it knows records that the topic lacks");
      }
      index.nextOffsets.put(partition, offset);
    }
    List<byte[]> known = new ArrayList<>();
    for (int left = data.readInt(); left > 0; left--) {
      String name = data.readUTF();
      SpanIndex.Station station = new SpanIndex.Station();
      station.partition = data.readInt();
      station.fence = new IngesterFence(data.readLong());
      station.nextOffset = data.readLong();
      station.latestNanos = data.readLong();
      station.stepMillis = data.readLong();
      for (byte[] value : readRecords(data, known)) {
        station.describe(SpanIndex.decode(value), value);
      }
      long oldest = topic.firstOffsets().getOrDefault(station.partition, 0L);
      for (int spans = data.readInt(); spans > 0; spans--) {
        StoredSpan span =
            new StoredSpan(
                name,
                data.readLong(),
                station.partition,
                data.readLong(),
                data.readLong(),
                readRecords(data, known),
                data.readLong(),
                data.readLong());
        // Each period counts as not reported until its report files have been checked.
        SpanIndex.Entry entry = new SpanIndex.Entry(span);
        entry.touchedMillis = nowMillis;
        if (span.endOffset() > oldest) {
          station.periods.put(span.fromNanos(), entry);
        }
      }
      if (station.nextOffset >= oldest) {
        index.stations.put(name, station);
      }
    }
    return index;
  }

  /** Saves the index. A failure is only logged, since it just makes the next start slower. */
  void write(SpanIndex index) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      synchronized (index) {
        write(index, new DataOutputStream(bytes));
      }
      WholeFile.write(file, bytes::writeTo);
    } catch (IOException | ExplainedException e) {
      LOG.warn("the next start will read more stored epochs: {}", e.getMessage());
    }
  }

  private void write(SpanIndex index, DataOutputStream data) throws IOException {
    data.writeByte(VERSION);
    data.writeUTF(topic.id());
    data.writeLong(index.periodNanos);
    data.writeInt(index.nextOffsets.size());
    for (Map.Entry<Integer, Long> partition : index.nextOffsets.entrySet()) {
      data.writeInt(partition.getKey());
      data.writeLong(partition.getValue());
    }
    Map<ByteBuffer, Integer> known = new HashMap<>();
    data.writeInt(index.stations.size());
    for (Map.Entry<String, SpanIndex.Station> named : index.stations.entrySet()) {
      SpanIndex.Station station = named.getValue();
      data.writeUTF(named.getKey());
      data.writeInt(station.partition);
      data.writeLong(station.fence.holder());
      data.writeLong(station.nextOffset);
      data.writeLong(station.latestNanos);
      data.writeLong(station.stepMillis);
      writeRecords(station.description.values(), data, known);
      data.writeInt(station.periods.size());
      for (SpanIndex.Entry entry : station.periods.values()) {
        data.writeLong(entry.span.fromNanos());
        data.writeLong(entry.span.firstOffset());
        data.writeLong(entry.span.endOffset());
        writeRecords(entry.span.preamble(), data, known);
        data.writeLong(entry.span.firstMillis());
        data.writeLong(entry.span.lastMillis());
      }
    }
  }

  /**
   * Writes each record as a number, followed by its bytes on first use only. Stations share most
   * ephemerides.
   */
  private static void writeRecords(
      Collection<byte[]> values, DataOutputStream data, Map<ByteBuffer, Integer> known)
      throws IOException {
    data.writeInt(values.size());
    for (byte[] value : values) {
      int next = known.size();
      int number = known.computeIfAbsent(ByteBuffer.wrap(value), unused -> next);
      data.writeInt(number);
      if (number == next) {
        data.writeInt(value.length);
        data.write(value);
      }
    }
  }

  private static List<byte[]> readRecords(DataInputStream data, List<byte[]> known)
      throws IOException {
    List<byte[]> values = new ArrayList<>();
    for (int left = data.readInt(); left > 0; left--) {
      int number = data.readInt();
      if (number == known.size()) {
        known.add(data.readNBytes(data.readInt()));
      }
      values.add(known.get(number));
    }
    return values;
  }
}
