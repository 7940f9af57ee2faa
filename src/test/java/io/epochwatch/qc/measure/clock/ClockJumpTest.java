package io.epochwatch.qc.measure.clock;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.slip.Recording;
import io.epochwatch.qc.measure.slip.Simulation;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClockJumpTest {
  @ParameterizedTest
  @CsvSource({
    "york0440.15d, , 58, false",
    "delf0010.21o, , 3, false",
    "delf0010.21o, cbw10010.21n.gz dlf10010.21g, 3, false",
    "bell0300.02o, , 11, true",
    "bell0300.02o, brdc0300.02n, 11, true"
  })
  void realResetsAreCountedAndCauseNoSlips(
      String file, @Nullable String navigation, int count, boolean inTimeTag) {
    String[] orbits = navigation == null ? new String[0] : navigation.split(" ", -1);
    Arrays.setAll(orbits, i -> "rinex/" + orbits[i]);
    List<Finding> findings = Recording.of("rinex/" + file, orbits).findings();

    List<ClockJump> jumps = Recording.only(ClockJump.class, findings);
    assertThat(jumps)
        .hasSize(count)
        .allMatch(
            jump ->
                jump.timeTag() == inTimeTag
                    && jump.code() != inTimeTag
                    && jump.phase() != inTimeTag);
    assertThat(Recording.only(Slip.class, findings))
        .noneMatch(
            slip ->
                jumps.stream()
                    .anyMatch(jump -> Math.abs(slip.time().secondsSince(jump.time())) < 31));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, true, false",
    "1, -1, false, true",
    "30, -1, true, false",
    "30, 1, false, true",
    "30, 5, true, true",
    "0.1, -1, true, true"
  })
  void everyKindOfResetIsOneEventAndHidesNoSlip(
      double interval, int milliseconds, boolean code, boolean phase) {
    Scenario healthy = Simulation.healthy(5).every(interval);
    Satellite satellite = Simulation.of(healthy, 80).steady(GnssSystem.GALILEO);
    Signal signal = Signal.of(GnssSystem.GALILEO, "5Q");
    Recording recording =
        Simulation.of(
                healthy.with(
                    Fault.at(50 * interval, new Effect.ClockReset(milliseconds, code, phase)),
                    Fault.at(50 * interval, new Effect.PhaseJump(satellite, signal, 2, false))),
                80)
            .recording();

    GpsTime time = healthy.timeOf(50);
    for (Recording variant : List.of(recording, recording.withoutOrbits())) {
      assertThat(variant.findings())
          .containsExactly(
              new ClockJump(time, milliseconds, code, phase, false),
              new Slip(time, satellite, List.of(new Slip.Size(signal, 2L)), false, true));
    }
  }

  @Test
  void aResetDuringAGapIsStillOneEvent() {
    Scenario scenario =
        Simulation.healthy(6)
            .with(Fault.outage(40, 60), Fault.at(50, new Effect.ClockReset(1, true, true)));
    assertThat(Simulation.of(scenario, 90).findings())
        .containsExactly(new ClockJump(scenario.timeOf(60), 1, true, true, false));
  }
}
