package io.epochwatch.qc.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.tally.Tally;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EnumDictionaryTest {
  private enum Before {
    GAPS,
    SLIPS
  }

  private enum After {
    JUMPS,
    SLIPS,
    GAPS
  }

  private final EnumDictionary<Before> before = new EnumDictionary<>(Before.class);
  private final EnumDictionary<After> after = new EnumDictionary<>(After.class, "GAPS", "SLIPS");

  @Test
  void constantsKeepTheirValuesWhenOthersAreAddedAndReordered() {
    byte[] snapshot =
        State.save(
            state -> {
              before.fill(state, new long[] {3, 5});
              before.transfer(state, Before.GAPS);
            });
    long[] counts = new long[after.size()];
    List<After> chosen = new ArrayList<>();

    State.restore(
        snapshot,
        state -> {
          after.fill(state, counts);
          chosen.add(after.transfer(state, After.JUMPS));
        });

    assertThat(counts).containsExactly(0, 5, 3);
    assertThat(chosen).containsExactly(After.GAPS);
  }

  @Test
  void formatOneIsReadInTheOrderThatItHad() {
    long[] counts = new long[after.size()];

    State.restore(new byte[] {1, 3 << 1, 5 << 1}, state -> after.fill(state, counts));

    assertThat(counts).containsExactly(0, 5, 3);
  }

  @Test
  void aConstantThatOnlyALaterReleaseHasIsNoDamage() {
    byte[] counts = State.save(state -> after.fill(state, new long[3]));
    byte[] single = State.save(state -> state.of(After.JUMPS));

    assertThatThrownBy(() -> State.restore(counts, state -> before.fill(state, new long[2])))
        .isInstanceOf(LaterFormatException.class)
        .hasMessageContaining("JUMPS");
    assertThatThrownBy(() -> State.restore(single, state -> state.of(Before.GAPS)))
        .isInstanceOf(LaterFormatException.class);
  }

  @Test
  void aTallyNamesItsCounts() {
    assertThat(new String(State.save(new Tally()::transfer), StandardCharsets.ISO_8859_1))
        .contains("MISSED_EPOCHS");
  }

  /** The numbers of satellites and signals follow from it, and snapshots hold those. */
  @Test
  void theOrderOfTheSystemsIsPartOfTheFormat() {
    assertThat(GnssSystem.ALL.stream().map(system -> String.valueOf(system.letter())))
        .containsExactly("G", "E", "R", "C", "J", "S", "I");
  }
}
