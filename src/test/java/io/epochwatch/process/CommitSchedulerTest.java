package io.epochwatch.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;

class CommitSchedulerTest {
  private static final long NOON_MILLIS = 1_741_176_000_000L;

  private final MockProcessorContext<Void, Void> context = new MockProcessorContext<>();
  private final CommitScheduler pace = new CommitScheduler();

  private final List<Integer> commitsMillis = new ArrayList<>();

  @Test
  void theEventsOfABurstShareOneCommitAtItsEnd() {
    for (int millis = 0; millis <= 100; millis += 10) {
      eventAt(millis);
    }
    assertThat(commitsMillis).isEmpty();

    lookAt(130);
    lookAt(1000);

    assertThat(commitsMillis).containsExactly(130);
  }

  @Test
  void recordsWithoutEventsAreCommittedAfterASecond() {
    recordAt(0);
    lookAt(500);
    recordAt(990);
    lookAt(1000);
    lookAt(5000);

    assertThat(commitsMillis).containsExactly(1000);
  }

  @Test
  void waitingRecordsAreCommittedWithTheNextEvent() {
    recordAt(0);
    eventAt(600);
    lookAt(630);
    lookAt(1000);

    assertThat(commitsMillis).containsExactly(630);
  }

  @Test
  void anotherTaskTakesOverFromOneThatHasMovedAway() {
    MockProcessorContext<Void, Void> gone = new MockProcessorContext<>();
    gone.setCurrentSystemTimeMs(NOON_MILLIS);
    pace.noteRecord(gone);

    eventAt(2100);
    lookAt(2130);

    assertThat(commitsMillis).containsExactly(2130);
  }

  @Test
  void anEventWaitsAtMost150MillisecondsForAPause() {
    for (int millis = 0; millis < 500; millis += 10) {
      eventAt(millis);
    }

    assertThat(commitsMillis).containsExactly(150, 310, 470);
  }

  @Test
  void aProcessorThatIsFarBehindCommitsOnceASecond() {
    for (int millis = 0; millis < 2100; millis += 10) {
      recordAt(millis);
      pace.noteEvent(context, NOON_MILLIS - 60_000);
      lookAt(millis);
    }

    assertThat(commitsMillis).containsExactly(1000, 2010);
  }

  @Test
  void frequentEventsCauseAtMostTenCommitsASecond() {
    for (int millis = 0; millis < 400; millis += 40) {
      eventAt(millis);
      lookAt(millis + 30);
    }

    assertThat(commitsMillis).containsExactly(30, 150, 270, 390);
  }

  @Test
  void pollsAreShortOnlyWhileACommitIsNear() {
    Duration usual = Duration.ofMillis(250);

    recordAt(0);
    assertThat(pace.longestPoll(usual, NOON_MILLIS + 100)).isEqualTo(usual);
    assertThat(pace.longestPoll(usual, NOON_MILLIS + 900)).hasMillis(100);
    eventAt(200);
    assertThat(pace.longestPoll(usual, NOON_MILLIS + 200)).hasMillis(10);
    assertThat(pace.longestPoll(Duration.ZERO, NOON_MILLIS + 200)).isZero();
    lookAt(220);
    assertThat(pace.longestPoll(usual, NOON_MILLIS + 220)).isEqualTo(usual);
  }

  @Test
  void aClockThatIsSetBackDelaysNoEvent() {
    eventAt(0);
    eventAt(-3_600_000);

    // Streams itself would not come back to the first schedule for an hour.
    assertThat(context.scheduledPunctuators()).hasSize(2);
  }

  private void recordAt(int millis) {
    context.setCurrentSystemTimeMs(NOON_MILLIS + millis);
    pace.noteRecord(context);
  }

  private void eventAt(int millis) {
    recordAt(millis);
    pace.noteEvent(context, NOON_MILLIS + millis);
    lookAt(millis);
  }

  private void lookAt(int millis) {
    for (MockProcessorContext.CapturedPunctuator each : context.scheduledPunctuators()) {
      if (!each.cancelled()) {
        each.getPunctuator().punctuate(NOON_MILLIS + millis);
      }
    }
    if (context.committed()) {
      commitsMillis.add(millis);
      context.resetCommit();
    }
  }
}
