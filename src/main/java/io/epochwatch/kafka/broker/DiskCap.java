package io.epochwatch.kafka.broker;

import io.epochwatch.kafka.Topic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses how much disk the embedded broker's topics may take, and enforces it on the stored epochs
 * before the broker starts.
 *
 * <pre>
 * room    = free space + the size of the data already stored − 300 MB
 * default = min(10 GB, room / 2)
 * </pre>
 *
 * A configured cap is lowered to the room, so that the broker never fills the disk.
 */
final class DiskCap {
  private static final Logger LOG = LoggerFactory.getLogger(DiskCap.class);

  private static final long MEGABYTE = 1_000_000;
  private static final long LARGEST_DEFAULT_BYTES = 10_000 * MEGABYTE;

  /** Below this, Kafka's smallest segments of 1 MiB decide the topics' size, and not the cap. */
  private static final long SMALLEST_BYTES = 20 * MEGABYTE;

  /**
   * The space that does not shrink with the cap: the reserve for a clean stop, Kafka's own topics,
   * the smallest segments of the compacted topics, and RocksDB's library and logs.
   */
  private static final long OVERHEAD_BYTES = 300 * MEGABYTE;

  private DiskCap() {}

  /** Chooses the cap for a data directory, deletes the oldest epochs beyond it, and returns it. */
  static long apply(Path data, @Nullable Long configuredBytes) throws IOException {
    File disk = data.toFile();
    long availableBytes =
        disk.getTotalSpace() == 0 // The file system does not tell.
            ? Long.MAX_VALUE
            : disk.getUsableSpace() + size(data.resolve("kafka")) + size(data.resolve("state"));
    long capBytes = choose(configuredBytes, availableBytes);
    if (configuredBytes != null && capBytes < configuredBytes) {
      LOG.warn(
          "kafka.disk-cap is lowered to {} MB, since the disk of {} has no room for more",
          capBytes / MEGABYTE,
          data);
    } else if (configuredBytes == null && capBytes < LARGEST_DEFAULT_BYTES) {
      LOG.info("the disk of {} is small, so kafka.disk-cap is {} MB", data, capBytes / MEGABYTE);
    }
    trimEpochs(data.resolve("kafka"), capBytes);
    return capBytes;
  }

  static long choose(@Nullable Long configuredBytes, long availableBytes) {
    long roomBytes = availableBytes - OVERHEAD_BYTES;
    return configuredBytes == null
        ? Math.min(LARGEST_DEFAULT_BYTES, Math.max(SMALLEST_BYTES, roomBytes / 2))
        : Math.min(configuredBytes, Math.max(SMALLEST_BYTES, roomBytes));
  }

  /**
   * Kafka's own retention is not enough here. It needs a running broker, which a full disk does not
   * allow, and it never deletes a partition's newest segment, which was sized for the earlier cap.
   */
  private static void trimEpochs(Path logs, long capBytes) throws IOException {
    if (!Files.isDirectory(logs)) {
      return;
    }
    List<Path> partitions;
    try (Stream<Path> folders = Files.list(logs)) {
      String name = ".*\\Q" + Topic.EPOCHS.plainName() + "\\E-\\d+";
      partitions = folders.filter(folder -> folder.getFileName().toString().matches(name)).toList();
    }
    long deletedBytes = 0;
    for (Path partition : partitions) {
      long limitBytes = Topic.EPOCHS.shareBytes(capBytes) / partitions.size();
      deletedBytes += StoppedPartition.deleteOldest(partition, limitBytes);
    }
    if (deletedBytes > 0) {
      LOG.warn(
          "the oldest {} MB of epochs were deleted, to keep within the disk cap of {} MB",
          Math.max(1, deletedBytes / MEGABYTE),
          capBytes / MEGABYTE);
    }
  }

  private static long size(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return 0;
    }
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
