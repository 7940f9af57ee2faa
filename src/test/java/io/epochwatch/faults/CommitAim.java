package io.epochwatch.faults;

import io.epochwatch.Monitor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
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
    // This also warms up the code that must be quick.
    isDecision(log.bytes());
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    try (FileChannel file = FileChannel.open(log.file())) {
      ByteBuffer added = ByteBuffer.allocate(1 << 20);
      for (long position = file.size(); System.nanoTime() - deadline < 0; ) {
        if (file.size() > position) {
          position += file.read(added.clear(), position);
          if (isDecision(added.flip()) && file.size() == position) {
            break;
          }
        }
      }
      monitor.close();
    }
    return isDecision(Segment.of(data, Segment.TRANSACTIONS).bytes());
  }

  private static boolean isDecision(ByteBuffer bytes) {
    TransactionMetadata last = Segment.lastStep(bytes);
    return last != null && last.state() == TransactionState.PREPARE_COMMIT;
  }
}
