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
 * Kills a monitor between a commit's decision and its completion. That lasts a millisecond or two,
 * so the coordinator's log file is watched without a pause.
 */
final class CommitAim {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(20);

  private CommitAim() {}

  /** Returns whether the log of the dead monitor ends on a decision. */
  static boolean kill(Monitor monitor, Path data) throws IOException {
    Segment log = Segment.of(data, Segment.TRANSACTIONS);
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
    return isDecision(Segment.of(data, Segment.TRANSACTIONS).bytes());
  }

  /** A file grows page by page, so its end can lie within a batch that is being written. */
  private static int wholeBytes(ByteBuffer bytes) {
    return MemoryRecords.readableRecords(bytes).validBytes();
  }

  private static boolean isDecision(ByteBuffer bytes) {
    TransactionMetadata last = Segment.lastStep(bytes);
    return last != null && last.state() == TransactionState.PREPARE_COMMIT;
  }
}
