package io.epochwatch.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.kafka.coordinates.PublishedSolution;
import io.epochwatch.network.baseline.CoordinateJson;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.network.baseline.Outcome;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.event.EventType;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.IonosphereChange;
import io.epochwatch.qc.event.LinkChange;
import io.epochwatch.qc.event.MetadataChange;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.event.Summary;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.AntennaSetup;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.serve.ConsoleReporter;
import io.epochwatch.station.LinkState;
import io.epochwatch.text.Keyed;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that the consumer library reads what this, an earlier and a later release write. */
class GnssEventTest {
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
      case SUMMARY -> new Summary(TIME, Summary.Period.HOUR, TIME, 120, 0, 30, 5, new Tally());
    };
  }

  /** The record that the library must make of the example. */
  private static GnssEvent expected(EventType type, Envelope envelope) {
    LocalDateTime time = LocalDateTime.parse(TIME.toString());
    LocalDateTime never = LocalDateTime.parse(new Tally().first().toString());
    return switch (type) {
      case SLIP ->
          new SlipEvent(
              envelope,
              "ESBC",
              "G05",
              Map.of("1C", OptionalLong.of(-3), "2W", OptionalLong.empty()),
              false,
              true);
      case CLOCK_JUMP -> new ClockJumpEvent(envelope, "ESBC", -1, true, false, true);
      case DISPLACEMENT -> new DisplacementEvent(envelope, "ESBC", 0.125, -0.004, -1.5);
      case GAP -> new GapEvent(envelope, "ESBC", 150, 4);
      case LINK ->
          new LinkEvent(
              envelope,
              "ESBC",
              LinkEvent.State.TLS_FAILED,
              LinkEvent.State.UP,
              "caster",
              "expired");
      case HEALTH ->
          new HealthEvent(
              envelope,
              "ESBC",
              HealthEvent.State.DEGRADED,
              HealthEvent.State.OK,
              List.of(
                  new HealthEvent.Problem(
                      HealthEvent.Cause.LATENCY, "latency", "", LATE.text(), null),
                  new HealthEvent.Problem(
                      HealthEvent.Cause.CN0_DROP_BAND, "cn0_drop_band", "L1", WEAK.text(), null)));
      case IONOSPHERE ->
          new IonosphereEvent(envelope, "ESBC", IonosphereEvent.Level.DISTURBED, 1.25);
      case METADATA ->
          new MetadataEvent(
              envelope, "ESBC", Map.of("antennaType", new MetadataEvent.Change("Kópasker", "")));
      case SUMMARY ->
          new SummaryEvent(
              envelope,
              "ESBC",
              SummaryEvent.Period.HOUR,
              time,
              never,
              never,
              0.0,
              30.0,
              null,
              5.0,
              120,
              0L,
              0,
              0,
              0,
              0,
              0,
              null,
              0,
              null,
              0,
              0,
              null,
              null,
              null,
              Map.of());
    };
  }

  @ParameterizedTest
  @EnumSource
  void anEventReadsBackAsItWasWritten(EventType type) throws IOException {
    GnssEvent event = GnssEvent.parse(json(type));

    assertThat(event).isEqualTo(expected(type, event.envelope()));
    assertThat(event.type()).isEqualTo(type.key());
    assertThat(event.id()).hasSize(32);
    assertThat(event.time()).isEqualTo(UTC);
    assertThat(event.gpsTime()).hasToString(TIME.toString());
    assertHasEveryField(event);
  }

  @ParameterizedTest
  @EnumSource
  void anUnknownFieldIsIgnoredAndPassedOn(EventType type) {
    byte[] later =
        json(type).replace("\"station\"", "\"more\":{\"time\":[1]},\"station\"").getBytes(UTF_8);
    try (GnssEventSerde serde = new GnssEventSerde()) {
      GnssEvent event = serde.deserializer().deserialize("in", later);

      assertThat(event).isEqualTo(expected(type, event.envelope()));
      assertThat(serde.serializer().serialize("out", event)).isEqualTo(later);
    }
  }

  @Test
  void anUnknownTypeOrAMissingFieldIsStillAnEvent() {
    String gap = json(EventType.GAP);
    for (String json :
        List.of(gap.replace("\"gap\"", "\"storm\""), gap.replace("seconds", "other"))) {
      GnssEvent event = GnssEvent.parse(json);
      assertThat(event).isEqualTo(new UnknownEvent(event.envelope(), "ESBC"));
      assertThat(event.json()).isEqualTo(json);
    }
  }

  @Test
  void anUnknownStateOrCauseHidesNothingElse() {
    String later =
        json(EventType.HEALTH).replace("latency", "spoofing").replace("degraded", "muted");
    HealthEvent health = (HealthEvent) GnssEvent.parse(later);

    assertThat(health.state()).isEqualTo(HealthEvent.State.UNKNOWN);
    assertThat(health.previous()).isEqualTo(HealthEvent.State.OK);
    assertThat(health.problems())
        .hasSize(2)
        .startsWith(
            new HealthEvent.Problem(HealthEvent.Cause.UNKNOWN, "spoofing", "", LATE.text(), null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "7", "null", "[]", "{", "{}", "{\"type\":\"gap\",\"time\":\"noon\"}"})
  void whatIsNoEventDoesNotStopAConsumer(String value) {
    assertThat(GnssEventDeserializer.read(value.getBytes(UTF_8))).isNull();
    assertThatThrownBy(() -> GnssEvent.parse(value))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageMatching("(?s)(not JSON|the field (type|time) is).*");
  }

  @Test
  void theLibraryKnowsEveryValueThatTheMonitorWrites() {
    assertKnows(HealthEvent.Cause.values(), Cause.values());
    assertKnows(HealthEvent.State.values(), HealthState.values());
    assertKnows(LinkEvent.State.values(), LinkState.values());
    assertKnows(IonosphereEvent.Level.values(), IonosphereChange.Level.values());
    assertKnows(SummaryEvent.Period.values(), Summary.Period.values());
    assertKnows(IncidentEvent.Kind.values(), IncidentKind.values());
    assertKnows(IncidentEvent.State.values(), IncidentState.values());
    assertKnows(Realm.values(), DataOrigin.values());
    assertKnows(CoordinatesEvent.Verdict.values(), CoordinateSolution.Verdict.values());
    assertKnows(CoordinatesEvent.Reason.values(), Outcome.values());
    assertKnows(CoordinatesEvent.Stated.values(), AntennaSetup.Source.values());
  }

  private static void assertKnows(JsonConstant[] library, Keyed[] monitor) {
    assertThat(Stream.of(library).map(JsonConstant::jsonName))
        .containsAll(Stream.of(monitor).map(Keyed::key).toList());
  }

  /** The files hold a sample of what those releases wrote for the demo and a simulated capture. */
  @ParameterizedTest
  @ValueSource(strings = {"9b56f21", "116c688"})
  void theEventsOfEarlierReleasesAreReadWithEveryField(String release) throws IOException {
    List<String> lines =
        Files.readAllLines(Path.of("src/test/resources/events", release + ".jsonl"));
    assertThat(lines).hasSizeGreaterThan(10);
    for (String line : lines) {
      GnssEvent event = GnssEvent.parse(line);
      assertThat(event).isNotInstanceOf(UnknownEvent.class).asString().doesNotContain("=UNKNOWN,");
      assertHasEveryField(event);
    }
  }

  @Test
  void aCoordinateSolutionReadsBackAsItWasWritten() {
    var measured =
        new CoordinateSolution.Measured(
            new Vector3(6378137, 0, 0),
            new Vector3(6378138.5, 0, 0),
            new Enu(0.01, -0.02, 0.25),
            new Enu(0.001, 0.002, 0.004),
            new Enu(0.03, 0.03, 0.06),
            2.5,
            List.of("B", "A"),
            List.of("A"),
            true);
    var solution =
        new CoordinateSolution(
            "ESBC",
            TIME,
            UTC,
            DataOrigin.LIVE,
            Outcome.DISAGREES,
            AntennaSetup.Source.BROADCAST,
            measured,
            List.of());
    byte[] json = CoordinateJson.toBytes(solution);

    CoordinatesEvent event = (CoordinatesEvent) GnssEventDeserializer.read(json);

    assertThat(event.verdict()).isEqualTo(CoordinatesEvent.Verdict.FAIL);
    assertThat(event.reason()).isEqualTo(CoordinatesEvent.Reason.DISAGREES);
    assertThat(event.measured().referencePoint())
        .isEqualTo(new CoordinatesEvent.Position(6378138.5, 0, 0, 0, 0, 1.5));
    assertThat(PublishedSolution.read(json).toSolution()).isEqualTo(solution);
  }

  @Test
  void theExampleProjectNamesThisVersionOfTheLibrary() throws IOException {
    String version = Files.readString(Path.of("pom.xml")).split("</?version>", -1)[1];
    assertThat(Path.of("docs/examples/pom.xml")).content().contains("<version>" + version + "<");
  }

  /** A component may add a unit to the field's name. */
  private static void assertHasEveryField(GnssEvent event) throws IOException {
    List<String> known =
        Stream.of(Envelope.class, event.getClass())
            .flatMap(type -> Stream.of(type.getRecordComponents()))
            .map(component -> component.getName().replace("Meters", ""))
            .toList();
    assertThat(new ObjectMapper().readTree(event.json()).fieldNames())
        .toIterable()
        .filteredOn(field -> !field.equals("schema"))
        .allSatisfy(field -> assertThat(known).contains(field.replace("Meters", "")));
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
}
