package io.epochwatch.qc.health.position;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.measure.position.PositionSource;
import io.epochwatch.qc.state.RecordCodecs;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests that the position checks go on from the snapshots of earlier releases. */
class UpgradeTest {
  private static final Vector3 PLACE = new Vector3(4_177_000, 855_000, 4_727_000);

  @ParameterizedTest
  @CsvSource({"true, configured", "false, declared"})
  void version2KeepsAWrongPositionAndWhoseItIs(boolean configured, String whose) {
    HysteresisAlarm raised = new HysteresisAlarm(60, 30);
    raised.update(true, false, 100, 40);
    raised.update(true, false, 100, 40);
    byte[] stored =
        State.save(
            state -> {
              raised.transfer(state);
              new HysteresisAlarm(10, 10).transfer(state);
              state.of("");
              state.of(configured);
              state.of(600.0);
            });
    stored[0] = 2;
    WrongPosition check = new WrongPosition(new PositionShift());
    State.restore(stored, check::transfer);
    List<Problem> found = new ArrayList<>();
    check.report(found);
    assertThat(found)
        .singleElement()
        .asString()
        .contains("The " + whose + " position is 100 m from");
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0", "1.5, 1"})
  void version1KeepsItsPositionAndOnlyLargeDisplacements(double up, int problems) {
    byte[] stored =
        State.save(
            state -> {
              for (double mean : new double[] {PLACE.x(), PLACE.y(), PLACE.z(), 2}) {
                state.of(mean);
                state.of(86_400.0);
              }
              new HysteresisAlarm(60, 30).transfer(state);
              state.optional(PLACE, Vector3.ZERO, State::of);
              state.of(3.0);
              state.of(5.0);
              RecordCodecs.enu(state, new Enu(0, 0, up));
              state.of(true);
            });
    stored[0] = 1;
    PositionShift shift = new PositionShift();
    State.restore(stored, shift::transfer);

    List<Problem> found = new ArrayList<>();
    shift.report(found);
    assertThat(found).hasSize(problems);
    assertThat(shift.home.judge(PLACE, PositionSource.CONFIGURED).isRight()).isTrue();
    assertThat(
            shift
                .home
                .judge(PLACE.plus(new Vector3(0, 40, 0)), PositionSource.CONFIGURED)
                .isWrong())
        .isTrue();
  }
}
