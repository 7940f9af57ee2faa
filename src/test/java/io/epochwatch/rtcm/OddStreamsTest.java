package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.count.status.StationStatus.SystemStatus;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.MetadataChange;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.Omission;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Injects the faults of real streams into a simulated one, and checks the resulting events and
 * health from end to end.
 */
class OddStreamsTest {
  private static final int SECONDS = 200;
  private static final int GPS = 1077;
  private static final int GLONASS = 1087;
  private static final int GALILEO = 1097;
  private static final int BEIDOU = 1127;
  private static final List<Integer> OBSERVATIONS = List.of(GPS, GLONASS, GALILEO, BEIDOU);
  private static final byte[] HEALTHY = Simulated.bytes(Simulated.healthy(), SECONDS);

  private static EditedStream healthy() {
    return new EditedStream(HEALTHY, Simulated.START);
  }

  private static void assertUnharmed(EditedStream.Outcome outcome) {
    assertThat(outcome.run().alarms()).isEmpty();
    assertThat(outcome.run().findings(Slip.class)).isEmpty();
    assertThat(outcome.run().findings(ClockJump.class)).isEmpty();
    assertThat(outcome.run().findings(MetadataChange.class)).isEmpty();
    assertThat(outcome.run().engine().intervalSeconds()).isEqualTo(1);
  }

  private static void assertOneLastingProblem(
      EditedStream.Outcome outcome, Cause cause, String subject) {
    assertThat(outcome.run().alarms()).hasSize(1);
    assertThat(outcome.lastProblems())
        .singleElement()
        .extracting(Problem::cause, Problem::subject)
        .containsExactly(cause, subject);
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "5, 0", "5, 4", "10, 3", "30, 7"})
  void aSlowerSystemIsCompleteAndHoldsItsSatellites(int every, int phase) {
    EditedStream.Outcome outcome =
        healthy().drop(GALILEO, epoch -> epoch % every != phase).gap(101, 7).check();

    assertUnharmed(outcome);
    assertThat(outcome.run().findings(Gap.class)).hasSize(1);
    SystemStatus galileo = outcome.status(GnssSystem.GALILEO);
    assertThat(galileo.satellites())
        .isEqualTo(healthy().asFile().status(GnssSystem.GALILEO).satellites());
    assertThat(galileo.completeness()).isGreaterThan(0.93);
  }

  @Test
  void aSlowerSystemsSlipsAreFoundAndSizedAtItsOwnRate() {
    Epoch first = Simulated.records(Simulated.healthy(), 1, Epoch.class).get(0);
    Satellite satellite = strongest(first, GnssSystem.GALILEO);
    Signal signal = first.signal(first.firstRow(first.slotOf(satellite)));
    Scenario slipping =
        Simulated.healthy().with(Fault.at(121, new Effect.PhaseJump(satellite, signal, 1, false)));

    EditedStream.Outcome outcome =
        EditedStream.simulated(slipping, SECONDS).drop(GALILEO, epoch -> epoch % 5 != 4).check();

    assertThat(outcome.run().findings(Slip.class))
        .singleElement()
        .satisfies(
            slip -> {
              assertThat(slip.time()).isEqualTo(Simulated.START.plusSeconds(124));
              assertThat(slip.sizes()).contains(new Slip.Size(signal, 1L));
            });
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 4})
  void aSlowerSystemThatEndsIsLost(int phase) {
    assertOneLastingProblem(
        healthy().drop(GALILEO, epoch -> epoch % 5 != phase || epoch >= 120).check(),
        Cause.SYSTEM_LOST,
        "Galileo");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5})
  void aSystemThatBeginsToMissEpochsIsNamed(int every) {
    assertOneLastingProblem(
        healthy().drop(GALILEO, epoch -> epoch >= 90 && epoch % every == 0).check(),
        Cause.MISSING_EPOCHS,
        "Galileo");
  }

  @ParameterizedTest
  @CsvSource({
    "1087, -10800000, GLONASS time tags are 3 h behind",
    "1077, 259200000, GPS time tags are 72 h ahead",
    "1097, -18000, Galileo time tags are 18 s behind",
    "1097, 10000, Galileo time tags are 10 s ahead",
    "1127, 100, BeiDou time tags are 0.1 s ahead"
  })
  void aSystemWithWrongTagsIsLeftOutAndCostsTheOthersNothing(int type, long millis, String notice) {
    EditedStream.Outcome outcome = healthy().shift(0, type, millis).gap(101, 7).check();

    assertUnharmed(outcome);
    assertThat(outcome.epochs()).hasSize(SECONDS - 7);
    assertThat(
            Stream.of(GnssSystem.values())
                .filter(system -> outcome.epochsWith(system) == SECONDS - 7))
        .hasSize(3);
    assertThat(outcome.counts().notices()).singleElement().asString().startsWith(notice);
    assertThat(outcome.leftOut(Omission.SYSTEM_CLOCK)).isGreaterThanOrEqualTo(SECONDS - 7);
  }

  @ParameterizedTest
  @CsvSource({"1127, 1", "1127, -3", "1087, 1", "1097, 20"})
  void aSystemTaggedMillisecondsApartJoinsItsEpoch(int type, long millis) {
    EditedStream.Outcome outcome = healthy().shift(0, type, millis).check();

    assertThat(outcome.epochs()).isEqualTo(healthy().check().epochs());
    assertThat(outcome.counts().notices())
        .singleElement()
        .asString()
        .contains(Math.abs(millis) + " ms");
  }

  @ParameterizedTest
  @CsvSource({"1127, 1", "1127, 3", "1077, 1"})
  void epochsWaitForASystemThatKeepsComingLate(int type, int epochs) {
    EditedStream.Outcome outcome = healthy().delay(20, type, epochs).gap(101, 7).check();

    assertThat(outcome.run().alarms()).isEmpty();
    assertThat(outcome.epochs()).hasSize(SECONDS - 7);
    assertThat(outcome.epochsWith(GnssSystem.GALILEO)).isEqualTo(SECONDS - 7);
    assertThat(outcome.epochsWith(type == GPS ? GnssSystem.GPS : GnssSystem.BEIDOU))
        .isGreaterThan(SECONDS - 12 - 3 * epochs);
    assertThat(outcome.counts().notices())
        .singleElement()
        .asString()
        .contains("comes " + epochs + " s after");
  }

  @Test
  void anOrdinaryEpochGoesOutWithItsLastFrameAlsoOnceALateSystemIsOnTimeAgain() {
    List<byte[]> frames = Streams.at(Streams.steps(100, 1));
    for (int epoch = 12; epoch >= 10; epoch--) {
      frames.add(4 * epoch + 6, frames.remove(4 * epoch + 1));
    }
    Decoded decoded = new Decoded(Streams.WEEK);
    List<Integer> heldEpochs = new ArrayList<>();
    for (int epoch = 0; epoch < 100; epoch++) {
      decoded.feed(Streams.join(frames.subList(4 * epoch, 4 * epoch + 4)));
      heldEpochs.add(epoch + 1 - decoded.epochs().size());
    }
    assertThat(heldEpochs.subList(1, 10)).containsOnly(0);
    assertThat(heldEpochs.subList(15, 60)).doesNotContain(0);
    assertThat(heldEpochs.subList(90, 100)).containsOnly(0);
  }

  @ParameterizedTest
  @CsvSource({
    "48, 11, 0, 0",
    "48, 11, 9, 0",
    "-40, 170, 0, 0",
    "50.0001, 10, 0, 0",
    "48, 11, 0, 2",
    "48, 11, 0, 20"
  })
  void aSecondReceiverIsOneLastingProblemAndIsLeftOut(
      double latitude, double longitude, int id, int lagEpochs) {
    Scenario scenario =
        Scenario.healthy(2, Simulated.START)
            .at(latitude, longitude)
            .with(new Fault(0, SECONDS, new Effect.AntennaChange("OTHER NONE")));
    EditedStream other = EditedStream.simulated(scenario, SECONDS);
    OBSERVATIONS.forEach(
        type ->
            other.change(
                0,
                type,
                (frame, epoch) ->
                    List.of(
                        Streams.with(frame, 12, 12, id == 0 ? Streams.field(frame, 12, 12) : id))));
    EditedStream both = healthy();
    for (int epoch = 90; epoch < SECONDS; epoch++) {
      both.bursts.get(epoch).addAll(other.bursts.get(epoch - lagEpochs));
    }

    EditedStream.Outcome outcome = both.check();

    assertOneLastingProblem(outcome, Cause.MIXED_SOURCES, "");
    assertThat(outcome.run().findings(MetadataChange.class)).isEmpty();
    assertThat(
            ObservationValues.differences(
                ObservationValues.of(outcome.epochs()),
                ObservationValues.of(healthy().asFile().epochs()),
                0))
        .isEmpty();
    assertThat(outcome.epochs()).hasSize(SECONDS);
  }

  @Test
  void alternatingSourcesAreDetectedByTheirStationIds() {
    EditedStream stream = healthy();
    OBSERVATIONS.forEach(
        type ->
            stream.change(
                90,
                type,
                (frame, epoch) ->
                    List.of(epoch / 10 % 2 == 1 ? Streams.with(frame, 12, 12, 77) : frame)));
    EditedStream.Outcome outcome = stream.check();

    assertOneLastingProblem(outcome, Cause.MIXED_SOURCES, "");
    assertThat(outcome.run().findings(MetadataChange.class)).hasSize(2);
  }

  @Test
  void aNewStationIdIsAnEventAndAnIdForEachMessageTypeIsNone() {
    EditedStream stream = healthy();
    OBSERVATIONS.forEach(
        type ->
            stream.change(120, type, (frame, epoch) -> List.of(Streams.with(frame, 12, 12, 77))));
    stream.change(120, 1006, (frame, epoch) -> List.of(Streams.with(frame, 12, 12, 77)));
    EditedStream.Outcome outcome = stream.check();
    assertThat(outcome.run().findings(MetadataChange.class))
        .singleElement()
        .extracting(change -> change.changes().get(0).describe())
        .asString()
        .contains("station ID", "77");
    assertThat(outcome.run().alarms()).isEmpty();

    assertUnharmed(
        healthy()
            .change(0, GALILEO, (frame, epoch) -> List.of(Streams.with(frame, 12, 12, 77)))
            .drop(GALILEO, epoch -> epoch % 5 != 2)
            .check());
  }

  @Test
  void everyFrameTwiceIsCountedAndNoSecondSource() {
    EditedStream stream = healthy();
    EditedStream copy = healthy();
    for (int epoch = 3; epoch < SECONDS; epoch++) {
      stream.bursts.get(epoch).addAll(copy.bursts.get(epoch < 100 ? epoch : epoch - 3));
    }
    EditedStream.Outcome outcome = stream.check();

    assertUnharmed(outcome);
    assertThat(outcome.epochs()).hasSize(SECONDS);
    assertThat(outcome.leftOut(Omission.REPEATED)).isGreaterThanOrEqualTo(4 * (SECONDS - 3));
  }

  @Test
  void frozenValuesAreOneProblemAndAreNotChecked() {
    EditedStream whole = healthy();
    OBSERVATIONS.forEach(type -> whole.freeze(100, type));
    EditedStream.Outcome outcome = whole.check();
    assertOneLastingProblem(outcome, Cause.FROZEN, "");
    assertThat(outcome.run().engine().tally().count(Tally.Count.FROZEN_EPOCHS))
        .isEqualTo(SECONDS - 101);
    assertThat(outcome.run().findings(Slip.class)).isEmpty();
  }

  @Test
  void oneFrozenSystemIsNamedAndIsNotAlsoLost() {
    assertOneLastingProblem(healthy().freeze(100, GALILEO).check(), Cause.FROZEN, "Galileo");
  }

  @Test
  void aDescriptionThatStopsAndADateThatIsWrongGetANotice() {
    assertThat(healthy().drop(1033, epoch -> epoch > 60).check().counts().notices())
        .singleElement()
        .asString()
        .contains("1033", "has stopped");

    EditedStream misdated = healthy();
    misdated
        .bursts
        .get(50)
        .add(0, Streams.encoder(7).encodeDate(Simulated.START.plusSeconds(7 * 86_400)));
    assertThat(misdated.drop(1013, epoch -> epoch > 50).check().counts().notices())
        .singleElement()
        .asString()
        .contains("1013");
  }

  @Test
  void falseOrbitsAreNamedInTheReport(@TempDir Path folder) throws IOException {
    int meanAnomalyBit = 168;
    EditedStream all =
        healthy()
            .change(
                0,
                1019,
                (frame, epoch) ->
                    List.of(
                        Streams.with(
                            frame,
                            meanAnomalyBit,
                            1,
                            1 ^ Streams.field(frame, meanAnomalyBit, 1))));
    assertThat(report(all, folder)).contains("GPS gives no position");

    Epoch first = Simulated.records(Simulated.healthy(), 1, Epoch.class).get(0);
    Satellite high = strongest(first, GnssSystem.GPS);
    EditedStream one =
        healthy()
            .change(
                0,
                1019,
                (frame, epoch) ->
                    List.of(
                        Streams.field(frame, 12, 6) == high.number()
                            ? Streams.with(
                                frame,
                                meanAnomalyBit,
                                1,
                                1 ^ Streams.field(frame, meanAnomalyBit, 1))
                            : frame));
    assertThat(report(one, folder)).contains("orbit disagree: " + high + ".");
    assertThat(report(healthy(), folder)).doesNotContain("gives no position", "disagree");
  }

  @Test
  void aSlowerSystemGetsItsOwnPositions(@TempDir Path folder) throws IOException {
    assertThat(report(healthy().drop(GALILEO, epoch -> epoch % 5 != 4), folder))
        .containsPattern("(?s)Code position.*Galileo +[345] ");
  }

  private static String report(EditedStream stream, Path folder) throws IOException {
    byte[] bytes = Streams.join(stream.bursts.stream().flatMap(List::stream).toList());
    return Cli.run("check", Files.write(folder.resolve("a.rtcm3"), bytes)).out();
  }

  private static Satellite strongest(Epoch epoch, GnssSystem system) {
    return IntStream.range(0, epoch.satelliteCount())
        .boxed()
        .filter(slot -> epoch.satellite(slot).system() == system)
        .max(Comparator.comparingDouble(slot -> epoch.cn0DbHz(epoch.firstRow(slot))))
        .map(epoch::satellite)
        .orElseThrow();
  }

  @Test
  void reservedBitsAreIgnored() {
    List<byte[]> frames = Streams.at(0, 1, 2);
    frames.replaceAll(frame -> Streams.with(frame, -16, 6, 0b100001));
    assertThat(Decoded.of(frames).epochs())
        .hasSize(3)
        .isEqualTo(Decoded.of(Streams.at(0, 1, 2)).epochs());
  }

  @Test
  void aStreamWithoutAPositionGetsANotice() {
    assertThat(healthy().drop(1006, epoch -> true).check().counts().notices())
        .singleElement()
        .asString()
        .contains("1005");
  }

  @ParameterizedTest
  @CsvSource({
    "60, which is never normal",
    "18, leap seconds",
    "-18, leap seconds",
    "-8, before their time tags",
    "7200, --date"
  })
  void anExtremeLatencyIsAProblemFromTheStart(double seconds, String words) {
    EditedStream.Outcome outcome = healthy().live(epoch -> seconds);

    assertOneLastingProblem(outcome, Cause.LATENCY, "");
    assertThat(outcome.lastProblems().get(0).text()).contains(words);
    assertThat(outcome.run().findings(HealthChange.class))
        .noneMatch(change -> change.state() == HealthState.OK);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-2, 8})
  void aSlowLinkOrAClockThatIsALittleOffIsNormal(double seconds) {
    assertThat(healthy().live(epoch -> seconds).run().alarms()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -4})
  void theEndOfAnOutageIsNeverDatedBeforeItsStart(double usualSeconds) {
    List<HealthChange> changes =
        healthy()
            .live(epoch -> usualSeconds + (epoch >= 100 && epoch < 120 ? 120 - epoch : 0))
            .run()
            .findings(HealthChange.class);

    assertThat(changes)
        .extracting(HealthChange::state)
        .containsExactly(HealthState.OK, HealthState.DOWN, HealthState.OK);
    assertThat(changes).extracting(HealthChange::time).isSorted();
  }

  @Test
  void aRecordingsOutageIsDatedByItsDataAndNotByTheClock() {
    Run run = new Run();
    SimulatedStation station = new SimulatedStation(Simulated.healthy());
    station.run(70, run);
    run.accept(
        new Heartbeat(
            Instant.parse("2030-01-01T00:00:00Z").toEpochMilli(),
            "caster",
            LinkState.UP,
            "",
            15,
            StreamCounts.NONE));
    station.run(20, run);

    assertThat(run.findings(HealthChange.class))
        .hasSize(3)
        .extracting(HealthChange::time)
        .isSorted()
        .allMatch(time -> time.secondsSince(Simulated.START) < 100);
  }

  @ParameterizedTest
  @ValueSource(ints = {GPS, GALILEO})
  void aReplayKeepsItsPaceWhateverOneSystemsTagsDo(int type) {
    for (EditedStream stream :
        List.of(healthy().shift(0, type, 10_800_000), healthy().delay(0, type, 1))) {
      byte[] bytes = Streams.join(stream.bursts.stream().flatMap(List::stream).toList());
      assertThat(
              CaptureSplitter.split(bytes).stream()
                  .mapToLong(CaptureSplitter.Piece::delayMillis)
                  .sum())
          .isBetween(1000L * (SECONDS - 2), 1000L * SECONDS);
    }
  }
}
