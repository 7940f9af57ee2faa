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

  /** A check with one field in version 3 of its section, and a second from version 4 on. */
  private static final class Check implements State.Part {
    int first;
    int second;

    Check(int first, int second) {
      this.first = first;
      this.second = second;
    }

    @Override
    public void transfer(State state) {
      first = state.of(first);
      second = state.version() >= 4 ? state.of(second) : second;
    }
  }

  private static byte[] saveSections(Section... sections) {
    return State.save(state -> state.sections(List.of(sections)));
  }

  private static void restoreSections(byte[] snapshot, Section... sections) {
    State.restore(snapshot, state -> state.sections(List.of(sections)));
  }

  @Test
  void sectionsCanBeAddedReorderedAndVersionedOneByOne() {
    byte[] stored =
        saveSections(
            new Section("old", new Check(1, 2)), new Section("raised", 4, new Check(3, 4)));
    Check old = new Check(0, 0);
    Check raised = new Check(0, 0);
    Check added = new Check(7, 8);

    restoreSections(
        stored,
        new Section("added", added),
        new Section("raised", 4, raised),
        new Section("old", 4, old));

    assertThat(List.of(old.first, old.second, raised.first, raised.second, added.first))
        .containsExactly(1, 0, 3, 4, 7);
  }

  @Test
  void refusesAnUnknownSectionAndALaterVersionOfAKnownOne() {
    byte[] stored = saveSections(new Section("slips", 4, new Check(1, 2)));

    assertThatThrownBy(() -> restoreSections(stored, new Section("slips", new Check(0, 0))))
        .isInstanceOf(LaterFormatException.class)
        .hasMessageContaining("version 4 of its section slips");
    assertThatThrownBy(() -> restoreSections(stored, new Section("roti", new Check(0, 0))))
        .isInstanceOf(LaterFormatException.class)
        .hasMessageContaining("section slips");
  }

  @Test
  void refusesASectionThatIsNotReadToItsEnd() {
    byte[] stored = saveSections(new Section("slips", 4, new Check(1, 2)));

    assertThatThrownBy(() -> restoreSections(stored, new Section("slips", 4, state -> state.of(0))))
        .hasMessageContaining("damaged");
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
