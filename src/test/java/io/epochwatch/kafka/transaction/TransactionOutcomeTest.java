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

class TransactionOutcomeTest {
  private static final long PRODUCER = 1000;
  private static final int EPOCH = 7;

  private final TransactionOutcome fate =
      new TransactionOutcome(new OpenTransaction.Transaction(PRODUCER, EPOCH));

  @Test
  void aTransactionIsTheCoordinatorsUntilItsCompletionIsLogged() {
    read(EPOCH, COMPLETE_ABORT);
    read(EPOCH, ONGOING);
    assertThat(fate.stage()).isEqualTo(TransactionOutcome.Stage.RUNNING);
    assertThat(fate.decision()).isNull();

    read(EPOCH + 1, PREPARE_COMMIT);
    assertThat(fate.stage()).isEqualTo(TransactionOutcome.Stage.FINISHING);

    read(EPOCH + 1, COMPLETE_COMMIT);
    assertThat(fate.stage()).isEqualTo(TransactionOutcome.Stage.FORGOTTEN);
    assertThat(fate.decision()).isEqualTo(TransactionResult.COMMIT);
  }

  @Test
  void theDecisionOfTheNextTransactionIsNotTakenForItsOwn() {
    read(EPOCH + 1, COMPLETE_COMMIT);
    read(EPOCH + 1, ONGOING);
    read(EPOCH + 2, PREPARE_ABORT);

    assertThat(fate.stage()).isEqualTo(TransactionOutcome.Stage.FORGOTTEN);
    assertThat(fate.decision()).isEqualTo(TransactionResult.COMMIT);
  }

  @Test
  void afterCompactionTheDecisionIsUnknown() {
    read(EPOCH + 900, COMPLETE_COMMIT);

    assertThat(fate.stage()).isEqualTo(TransactionOutcome.Stage.FORGOTTEN);
    assertThat(fate.decision()).isNull();
  }

  @Test
  void aProducerWhoseEpochsAreUsedUpCompletesUnderItsNewId() {
    read(EPOCH + 1, PREPARE_COMMIT);
    fate.read(new TransactionOutcome.Entry("another", PRODUCER + 1, 0, COMPLETE_ABORT, true));
    assertThat(fate.stage()).isEqualTo(TransactionOutcome.Stage.FINISHING);

    fate.read(new TransactionOutcome.Entry("ours", PRODUCER + 2, 0, COMPLETE_COMMIT, true));

    assertThat(fate.stage()).isEqualTo(TransactionOutcome.Stage.FORGOTTEN);
    assertThat(fate.decision()).isEqualTo(TransactionResult.COMMIT);
  }

  @Test
  void whereOneEpochServesManyTransactionsNoDecisionIsTrusted() {
    fate.read(new TransactionOutcome.Entry("ours", PRODUCER, EPOCH, COMPLETE_COMMIT, false));
    assertThat(fate.stage()).isEqualTo(TransactionOutcome.Stage.RUNNING);

    fate.read(new TransactionOutcome.Entry("ours", PRODUCER, EPOCH + 1, COMPLETE_ABORT, false));
    assertThat(fate.decision()).isNull();
  }

  private void read(int epoch, TransactionState state) {
    fate.read(new TransactionOutcome.Entry("ours", PRODUCER, epoch, state, true));
  }
}
