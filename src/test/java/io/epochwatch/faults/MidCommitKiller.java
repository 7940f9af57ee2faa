package io.epochwatch.faults;

import io.epochwatch.Monitor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;
import org.apache.kafka.coordinator.transaction.TransactionState;

/**
 * Kills a monitor after its broker has logged the decision to commit a transaction, and before it
 * has logged the completion. That window lasts a millisecond or two, so the coordinator's log file
 * is polled in a busy loop.
 */
final class MidCommitKiller {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(20);

  private MidCommitKiller() {}

  /** Kills the monitor. Returns true for a hit: the coordinator's log then ends with a decision. */
  static boolean kill(Monitor monitor, Path data) throws IOException {
    LogSegment log = LogSegment.of(data, LogSegment.TRANSACTIONS);
    ByteBuffer known = log.bytes();
    // This also warms up the code that must be quick.
    isDecision(known);
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    try (FileChannel file = FileChannel.open(log.file())) {
      ByteBuffer added = ByteBuffer.allocate(1 << 20);
      for (long position = wholeBytes(known); System.nanoTime() - deadline < 0; ) {
        if (file.size() > position) {
          file.read(added.clear(), position);
          position += wholeBytes(added.flip());
          if (isDecision(added) && file.size() == position) {
            break;
          }
        }
      }
      monitor.close();
    }
    return isDecision(LogSegment.of(data, LogSegment.TRANSACTIONS).bytes());
  }

  /** A file grows page by page, so its end can lie within a batch that is being written. */
  private static int wholeBytes(ByteBuffer bytes) {
    return MemoryRecords.readableRecords(bytes).validBytes();
  }

  private static boolean isDecision(ByteBuffer bytes) {
    TransactionMetadata last = LogSegment.lastStep(bytes);
    return last != null && last.state() == TransactionState.PREPARE_COMMIT;
  }
}
