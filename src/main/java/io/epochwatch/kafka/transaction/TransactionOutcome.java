package io.epochwatch.kafka.transaction;

import io.epochwatch.kafka.transaction.OpenTransaction.Transaction;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.jspecify.annotations.Nullable;

/**
 * Works out from the transaction coordinator's log whether one transaction is still in progress,
 * and whether it was committed or aborted. {@link CoordinatorLog} passes it the log's entries in
 * order, and {@link HangingTransactionRepair} acts on the result.
 */
final class TransactionOutcome {
  /**
   * One entry of that log.
   *
   * @param epochPerTransaction whether the producer's epoch rises with each decision
   */
  record Entry(
      String transactionalId,
      long producerId,
      int epoch,
      TransactionState state,
      boolean epochPerTransaction) {}

  /** How far the coordinator has got with the transaction. */
  enum Stage {
    /** Its producer may still write, or else the coordinator will abort it when its time is up. */
    RUNNING,
    /** It is decided, and the coordinator is sending the markers. */
    FINISHING,
    /** The coordinator has moved on. A marker that is missing now will never come. */
    ABANDONED
  }

  private final Transaction transaction;
  private @Nullable String owner;
  private @Nullable TransactionResult decision;
  private Stage stage = Stage.ABANDONED;
  private boolean olderProtocol;

  TransactionOutcome(Transaction transaction) {
    this.transaction = transaction;
  }

  void read(Entry entry) {
    if (entry.producerId() != transaction.producerId()) {
      // A producer gets a new id when its epochs are used up.
      forget(entry.transactionalId());
      return;
    }
    owner = entry.transactionalId();
    int steps = entry.epoch() - transaction.epoch();
    boolean decided =
        entry.state() == TransactionState.PREPARE_COMMIT
            || entry.state() == TransactionState.PREPARE_ABORT;
    boolean completed =
        entry.state() == TransactionState.COMPLETE_COMMIT
            || entry.state() == TransactionState.COMPLETE_ABORT;
    boolean endedInSameEpoch = (decided || completed) && !entry.epochPerTransaction();
    olderProtocol |= steps >= 0 && endedInSameEpoch;
    if (steps < 0 || (steps == 0 && !endedInSameEpoch)) {
      stage = Stage.RUNNING;
    } else {
      stage = steps <= 1 && decided ? Stage.FINISHING : Stage.ABANDONED;
    }
    if (steps == 1 && entry.epochPerTransaction()) {
      decision =
          switch (entry.state()) {
            case PREPARE_COMMIT, COMPLETE_COMMIT -> TransactionResult.COMMIT;
            case PREPARE_ABORT, COMPLETE_ABORT -> TransactionResult.ABORT;
            default -> decision;
          };
    }
  }

  /** Notes that a transactional id has expired or has passed to another producer id. */
  void forget(String transactionalId) {
    if (transactionalId.equals(owner)) {
      stage = Stage.ABANDONED;
    }
  }

  Stage stage() {
    return stage;
  }

  /**
   * Whether the log shows the producer on a transaction protocol before version 2. There one epoch
   * serves many transactions, so no decision in the log can be matched to this one.
   */
  boolean isOfOlderProtocol() {
    return olderProtocol;
  }

  /** The transactional id; null if the log no longer has the producer. */
  @Nullable String owner() {
    return owner;
  }

  /**
   * Returns the decision to commit or abort, or null if the log does not have it, as after
   * compaction.
   */
  @Nullable TransactionResult decision() {
    return decision;
  }
}
