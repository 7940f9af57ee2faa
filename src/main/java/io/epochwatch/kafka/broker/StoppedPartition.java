package io.epochwatch.kafka.broker;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.CorruptRecordException;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.RecordBatch;

/**
 * Deletes old segments from the folder of a partition while its broker is not running. A segment is
 * a file {@code OFFSET.log}, named for its first offset, with its index files. The partition must
 * hold no transactions, since a deleted segment could hold the marker of one.
 */
final class StoppedPartition {
  private static final String LOG = ".log";

  private StoppedPartition() {}

  /** Deletes the oldest segments until the rest fit the limit, and returns the bytes freed. */
  static long deleteOldest(Path folder, long limitBytes) throws IOException {
    List<Path> segments;
    try (Stream<Path> files = Files.list(folder)) {
      segments = files.filter(file -> file.toString().endsWith(LOG)).sorted().toList();
    }
    long totalBytes = segments.stream().mapToLong(file -> file.toFile().length()).sum();
    long deletedBytes = 0;
    for (int i = 0; totalBytes - deletedBytes > limitBytes; i++) {
      Path segment = segments.get(i);
      if (i == segments.size() - 1 && !addEmptySegmentAfter(segment)) {
        break;
      }
      deletedBytes += Files.size(segment);
      delete(segment);
    }
    return deletedBytes;
  }

  /**
   * Starts the next segment, so that the offsets go on from where consumers have got to. Returns
   * false if the last offset cannot be read. Kafka then repairs the segment when it starts.
   */
  private static boolean addEmptySegmentAfter(Path segment) throws IOException {
    long nextOffset = -1;
    try (FileRecords records = FileRecords.open(segment.toFile(), false)) {
      for (RecordBatch batch : records.batches()) {
        nextOffset = batch.nextOffset();
      }
    } catch (CorruptRecordException e) {
      return false;
    }
    if (nextOffset >= 0) {
      Files.createFile(
          segment.resolveSibling(String.format(Locale.ROOT, "%020d", nextOffset) + LOG));
    }
    return nextOffset >= 0;
  }

  private static void delete(Path segment) throws IOException {
    String sameOffset = segment.getFileName().toString().replace(LOG, ".*");
    try (DirectoryStream<Path> files = Files.newDirectoryStream(segment.getParent(), sameOffset)) {
      for (Path file : files) {
        Files.delete(file);
      }
    }
  }
}
