package io.epochwatch.faults;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;

/** The newest log file of a partition in an embedded broker's data directory. */
record LogSegment(Path file) {
  static final String TRANSACTIONS = "__transaction_state-0";

  static LogSegment of(Path data, String partition) throws IOException {
    try (Stream<Path> files = Files.list(data.resolve("kafka").resolve(partition))) {
      return new LogSegment(
          files
              .filter(file -> file.toString().endsWith(".log"))
              .max(Path::compareTo)
              .orElseThrow());
    }
  }

  /** Decodes the last complete batch in these bytes of the coordinator's log, or returns null. */
  static TransactionMetadata lastStep(ByteBuffer bytes) {
    TransactionMetadata last = null;
    for (RecordBatch batch : MemoryRecords.readableRecords(bytes).batches()) {
      last = step(batch);
    }
    return last;
  }

  static TransactionMetadata step(RecordBatch batch) {
    Record record = batch.iterator().next();
    return ((TransactionLog.TxnRecord) TransactionLog.read(record.key(), record.value()))
        .metadata();
  }

  ByteBuffer bytes() throws IOException {
    return ByteBuffer.wrap(Files.readAllBytes(file));
  }

  /**
   * Removes batches from a stopped broker's log, and deletes the files that are derived from the
   * log.
   */
  void remove(Predicate<RecordBatch> which) throws IOException {
    byte[] all = Files.readAllBytes(file);
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    int position = 0;
    for (RecordBatch batch : MemoryRecords.readableRecords(ByteBuffer.wrap(all)).batches()) {
      int end = position + batch.sizeInBytes();
      if (!which.test(batch)) {
        kept.write(Arrays.copyOfRange(all, position, end));
      }
      position = end;
    }
    Files.write(file, kept.toByteArray());
    try (Stream<Path> files = Files.list(file.getParent())) {
      for (Path derived :
          files.filter(each -> each.toString().matches(".*(index|snapshot)")).toList()) {
        Files.delete(derived);
      }
    }
    for (String name : List.of(".kafka_cleanshutdown", "recovery-point-offset-checkpoint")) {
      Files.deleteIfExists(file.getParent().resolveSibling(name));
    }
  }
}
