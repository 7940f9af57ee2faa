package io.epochwatch.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;

class CommitPaceTest {
  private static final long NOON_MILLIS = 1_741_176_000_000L;

  private final MockProcessorContext<Void, Void> context = new MockProcessorContext<>();
  private final CommitPace pace = new CommitPace();

  @Test
  void eventsThatComeTogetherShareOneCommit() {
    eventsAt(0, 10, 49);

    assertThat(waitsMillis()).containsExactly(50L);
    assertThat(context.committed()).isFalse();
    context.scheduledPunctuators().get(0).getPunctuator().punctuate(NOON_MILLIS + 50);
    assertThat(context.committed()).isTrue();
    assertThat(context.scheduledPunctuators().get(0).cancelled()).isTrue();
  }

  @Test
  void aStormOfEventsCausesTenCommitsASecond() {
    for (int millis = 0; millis < 950; millis++) {
      eventsAt(millis);
    }

    assertThat(waitsMillis()).hasSize(10).startsWith(50L, 100L, 100L);
  }

  @Test
  void aClockThatIsSetBackDelaysNoEvent() {
    eventsAt(0, -3_600_000);

    assertThat(waitsMillis()).containsExactly(50L, 50L);
  }

  private void eventsAt(int... millis) {
    for (int each : millis) {
      context.setCurrentSystemTimeMs(NOON_MILLIS + each);
      pace.hurry(context);
    }
  }

  private List<Long> waitsMillis() {
    return context.scheduledPunctuators().stream()
        .map(MockProcessorContext.CapturedPunctuator::getInterval)
        .map(Duration::toMillis)
        .toList();
  }
}
