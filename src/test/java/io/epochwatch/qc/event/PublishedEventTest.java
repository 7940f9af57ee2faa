package io.epochwatch.qc.event;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.serve.ConsoleReporter;
import io.epochwatch.station.LinkState;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tests that events read back as they were written, also with the additions of a later release. */
class PublishedEventTest {
  private static final GpsTime TIME = GpsTime.parse("2020-06-25T01:13:29.996");
  private static final Instant UTC = Instant.parse("2020-06-25T01:13:11.996Z");
  private static final Problem LATE = new Problem(Cause.LATENCY, "", "epochs come 9 s late");
  private static final Problem WEAK = new Problem(Cause.CN0_DROP_BAND, "L1", "L1 is 6 dB down");

  /** A new type does not compile until it has an example here. */
  private static Finding example(EventType type) {
    return switch (type) {
      case SLIP ->
          new Slip(
              TIME,
              Satellite.parse("G05"),
              List.of(size("1C", -3L), size("2W", null)),
              false,
              true);
      case CLOCK_JUMP -> new ClockJump(TIME, -1, true, false, true);
      case DISPLACEMENT -> new Displacement(TIME, new Enu(0.125, -0.004, -1.5));
      case GAP -> new Gap(TIME, 150, 4);
      case LINK -> new LinkChange(TIME, LinkState.TLS_FAILED, LinkState.UP, "caster", "expired");
      case HEALTH ->
          new HealthChange(TIME, HealthState.DEGRADED, HealthState.OK, List.of(LATE, WEAK));
      case IONOSPHERE -> new IonosphereChange(TIME, IonosphereChange.Level.DISTURBED, 1.25);
      case METADATA ->
          new MetadataChange(
              TIME, List.of(new MetadataChange.Field("antennaType", "Kópasker", "")));
      case SUMMARY -> new Summary(TIME, Summary.Period.HOUR, TIME, 120, 30, 5, new Tally());
    };
  }

  @ParameterizedTest
  @EnumSource
  void anEventReadsBackAsItWasWritten(EventType type) {
    Finding finding = type == EventType.SUMMARY ? null : example(type);

    assertThat(example(type).type()).isEqualTo(type);
    assertThat(read(json(type)))
        .isEqualTo(new PublishedEvent("ESBC", type.key(), UTC, finding, json(type)));
  }

  @ParameterizedTest
  @EnumSource
  void anUnknownFieldIsIgnored(EventType type) {
    String later = json(type).replace("\"station\"", "\"more\":{\"time\":[1]},\"station\"");

    assertThat(read(later).finding()).isEqualTo(read(json(type)).finding());
    assertThat(read(later).json()).contains("\"more\"");
  }

  @Test
  void anUnknownTypeOrStateIsStillAnEvent() {
    String type = json(EventType.GAP).replace("\"gap\"", "\"storm\"");
    String state = json(EventType.HEALTH).replace("degraded", "muted");

    assertThat(read(type)).isEqualTo(new PublishedEvent("ESBC", "storm", UTC, null, type));
    assertThat(read(state)).isEqualTo(new PublishedEvent("ESBC", "health", UTC, null, state));
  }

  @Test
  void anUnknownCauseDoesNotHideTheOtherProblems() {
    assertThat(read(json(EventType.HEALTH).replace("latency", "spoofing")).finding())
        .isEqualTo(new HealthChange(TIME, HealthState.DEGRADED, HealthState.OK, List.of(WEAK)));
  }

  @Test
  void theConsolePrintsChangesAndOnRequestGapsAndClockJumps() {
    assertThat(printed(true))
        .containsExactly(
            "clock jump of -1 ms",
            "antenna moved 0.13 m east, 0.00 m north, -1.50 m up",
            "gap of 2 min 30 s",
            "link tls failed: expired",
            "degraded: epochs come 9 s late; L1 is 6 dB down",
            "ionosphere disturbed: ROTI 1.25 TECU/min",
            "changed: antennaType from \"Kópasker\" to \"\"");
    assertThat(printed(false)).hasSize(5).noneMatch(line -> line.matches("(gap|clock).*"));
  }

  private static List<String> printed(boolean verbose) {
    StringWriter text = new StringWriter();
    ConsoleReporter console = new ConsoleReporter(new PrintWriter(text), verbose);
    for (EventType type : EventType.values()) {
      console.report(json(type).getBytes(UTF_8));
    }
    return text.toString().replace("2020-06-25 01:13:11Z  ESBC          ", "").lines().toList();
  }

  private static Slip.Size size(String code, @Nullable Long cycles) {
    return new Slip.Size(Signal.of(GnssSystem.GPS, code), cycles);
  }

  private static String json(EventType type) {
    return new String(EventJson.toBytes(new Event("ESBC", UTC, example(type))), UTF_8);
  }

  private static PublishedEvent read(String json) {
    return Objects.requireNonNull(PublishedEvent.read(json.getBytes(UTF_8)));
  }
}
