package io.epochwatch.qc.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.LaterFormatException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class StateTest {
  private static final byte[] SNAPSHOT =
      State.save(
          state -> {
            state.of(Long.MIN_VALUE);
            state.of("Kópasker");
          });

  private static List<Object> restore(byte[] snapshot) {
    List<Object> values = new ArrayList<>();
    State.restore(snapshot, state -> values.addAll(List.of(state.of(0L), state.of(""))));
    return values;
  }

  @Test
  void beginsWithItsVersionAndGivesBackWhatWasSaved() {
    assertThat(SNAPSHOT[0]).isEqualTo((byte) State.VERSION);
    assertThat(restore(SNAPSHOT)).containsExactly(Long.MIN_VALUE, "Kópasker");
  }

  @Test
  void refusesALaterFormat() {
    byte[] later = SNAPSHOT.clone();
    later[0]++;

    assertThatThrownBy(() -> restore(later))
        .isInstanceOf(LaterFormatException.class)
        .hasMessageContaining("format " + later[0]);
  }

  @Test
  void refusesASnapshotThatIsCutOrTooLong() {
    assertThatThrownBy(() -> restore(Arrays.copyOf(SNAPSHOT, SNAPSHOT.length - 1)))
        .hasMessageContaining("damaged");
    assertThatThrownBy(() -> restore(Arrays.copyOf(SNAPSHOT, SNAPSHOT.length + 1)))
        .hasMessageContaining("past its end");
  }
}
