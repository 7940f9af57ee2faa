package io.epochwatch.kafka.transaction;

import static org.apache.kafka.coordinator.transaction.TransactionState.COMPLETE_ABORT;
import static org.apache.kafka.coordinator.transaction.TransactionState.COMPLETE_COMMIT;
import static org.apache.kafka.coordinator.transaction.TransactionState.ONGOING;
import static org.apache.kafka.coordinator.transaction.TransactionState.PREPARE_ABORT;
import static org.apache.kafka.coordinator.transaction.TransactionState.PREPARE_COMMIT;
import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.junit.jupiter.api.Test;

/**
 * Checks how sequences of entries in the coordinator's log are read as a transaction's stage and
 * decision.
 */
class TransactionOutcomeTest {
  private static final long PRODUCER = 1000;
  private static final int EPOCH = 7;

  private final TransactionOutcome outcome =
      new TransactionOutcome(new OpenTransaction.Transaction(PRODUCER, EPOCH));

  @Test
  void aTransactionIsTheCoordinatorsUntilItsCompletionIsLogged() {
    read(EPOCH, COMPLETE_ABORT);
    read(EPOCH, ONGOING);
    assertThat(outcome.stage()).isEqualTo(TransactionOutcome.Stage.RUNNING);
    assertThat(outcome.decision()).isNull();

    read(EPOCH + 1, PREPARE_COMMIT);
    assertThat(outcome.stage()).isEqualTo(TransactionOutcome.Stage.FINISHING);

    read(EPOCH + 1, COMPLETE_COMMIT);
    assertThat(outcome.stage()).isEqualTo(TransactionOutcome.Stage.ABANDONED);
    assertThat(outcome.decision()).isEqualTo(TransactionResult.COMMIT);
  }

  @Test
  void theDecisionOfTheNextTransactionIsNotTakenForItsOwn() {
    read(EPOCH + 1, COMPLETE_COMMIT);
    read(EPOCH + 1, ONGOING);
    read(EPOCH + 2, PREPARE_ABORT);

    assertThat(outcome.stage()).isEqualTo(TransactionOutcome.Stage.ABANDONED);
    assertThat(outcome.decision()).isEqualTo(TransactionResult.COMMIT);
  }

  @Test
  void afterCompactionTheDecisionIsUnknown() {
    read(EPOCH + 900, COMPLETE_COMMIT);

    assertThat(outcome.stage()).isEqualTo(TransactionOutcome.Stage.ABANDONED);
    assertThat(outcome.decision()).isNull();
  }

  @Test
  void aProducerWhoseEpochsAreUsedUpCompletesUnderItsNewId() {
    read(EPOCH + 1, PREPARE_COMMIT);
    outcome.read(new TransactionOutcome.Entry("another", PRODUCER + 1, 0, COMPLETE_ABORT, true));
    assertThat(outcome.stage()).isEqualTo(TransactionOutcome.Stage.FINISHING);

    outcome.read(new TransactionOutcome.Entry("ours", PRODUCER + 2, 0, COMPLETE_COMMIT, true));

    assertThat(outcome.stage()).isEqualTo(TransactionOutcome.Stage.ABANDONED);
    assertThat(outcome.decision()).isEqualTo(TransactionResult.COMMIT);
  }

  @Test
  void whereOneEpochServesManyTransactionsNoDecisionIsTrusted() {
    outcome.read(new TransactionOutcome.Entry("ours", PRODUCER, EPOCH, COMPLETE_COMMIT, false));
    assertThat(outcome.stage()).isEqualTo(TransactionOutcome.Stage.ABANDONED);
    outcome.read(new TransactionOutcome.Entry("ours", PRODUCER, EPOCH, ONGOING, false));
    assertThat(outcome.stage()).isEqualTo(TransactionOutcome.Stage.RUNNING);
    outcome.read(new TransactionOutcome.Entry("ours", PRODUCER, EPOCH + 1, COMPLETE_ABORT, false));
    assertThat(outcome.decision()).isNull();
    assertThat(outcome.isOfOlderProtocol()).isTrue();
  }

  @Test
  void theOlderProtocolInAnEarlierEpochDoesNotCount() {
    outcome.read(new TransactionOutcome.Entry("ours", PRODUCER, EPOCH - 1, COMPLETE_ABORT, false));
    read(EPOCH + 1, COMPLETE_COMMIT);
    assertThat(outcome.isOfOlderProtocol()).isFalse();
  }

  private void read(int epoch, TransactionState state) {
    outcome.read(new TransactionOutcome.Entry("ours", PRODUCER, epoch, state, true));
  }
}
