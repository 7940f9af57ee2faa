package io.epochwatch.qc.evidence;

import static io.epochwatch.qc.Wire.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.Wire;
import io.epochwatch.qc.health.SimulatedRuns;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.StreamDiagnostics;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests when a station engine emits evidence for the network engine, and what the evidence holds.
 */
class EvidenceEmitterTest {
  private static final Scenario HEALTHY = Scenario.healthy(1, START);
  private static final long DAY_MILLIS = 86_400_000;

  @Test
  void aStreamEmitsOncePerWindowEvenIfLateOrSilent() {
    Scenario scenario =
        HEALTHY.with(new Fault(50, 100, new Effect.Delay(12)), Fault.outage(125, 200));

    List<Evidence> emitted = evidence(records(scenario, 250), UnaryOperator.identity());

    assertThat(emitted).extracting(Evidence::window).isEqualTo(windows(0, 9));
    assertThat(emitted.get(3).sample().sky().inView().isEmpty())
        .as("the late sample stands in")
        .isFalse();
    assertThat(emitted.subList(4, 8))
        .extracting(Evidence::flow)
        .containsExactly(DataFlow.STREAMING, DataFlow.DOWN, DataFlow.DOWN, DataFlow.STREAMING);
    assertThat(emitted.get(6).sample()).isEqualTo(SkySample.NONE);
    assertThat(emitted.get(6).stoppedWindows()).isEqualTo(2);
  }

  @Test
  void aWronglyDatedStreamEmitsEmptySamplesForTheCurrentWindow() {
    List<Evidence> emitted =
        evidence(
            records(HEALTHY, 100),
            record ->
                record instanceof Epoch epoch
                    ? epoch.withArrival(epoch.arrivalMillis() + DAY_MILLIS)
                    : record instanceof Heartbeat beat ? dayLater(beat) : record);

    assertThat(emitted)
        .extracting(Evidence::window)
        .containsAll(windows(2880, 2884))
        .allMatch(window -> window >= EvidenceWindows.of(START) + 2879);
    assertThat(emitted).extracting(Evidence::sample).containsOnly(SkySample.NONE);
  }

  @Test
  void aRecordingGivesTheSamplesOfItsStreamInFewBytes() {
    List<StationRecord> records =
        records(HEALTHY.with(new Fault(70, 130, Effect.Interference.onL1(8))), 130);

    List<Evidence> live = evidence(records, UnaryOperator.identity());
    List<Evidence> recorded =
        evidence(
            records,
            record -> record instanceof Epoch epoch ? epoch.withArrival(Epoch.NO_ARRIVAL) : record);

    assertThat(recorded)
        .extracting(Evidence::sample)
        .isEqualTo(live.stream().map(Evidence::sample).toList());
    assertThat(recorded).extracting(Evidence::origin).containsOnly(DataOrigin.RECORDED);
    assertThat(live.get(4).sample().flag(SymptomFlag.BAND_LOST, "L1")).isNotNull();
    assertThat(live)
        .allSatisfy(one -> assertThat(Evidence.fromBytes(one.toBytes())).isEqualTo(one));
    assertThat(live.get(2).toBytes()).hasSizeLessThan(160);
  }

  @Test
  void anEngineThatWasRestoredGivesTheSameEvidence() {
    List<StationRecord> records =
        records(
            HEALTHY.with(
                new Fault(70, 130, Effect.Interference.onL1(8)),
                new Fault(100, 160, new Effect.Flare(3)),
                Fault.outage(170, 215),
                new Fault(230, 300, new Effect.Scintillation(2))),
            300);
    List<Evidence> restored = new ArrayList<>();
    StationEngine engine = new StationEngine("A", event -> {});
    for (int i = 0; i < records.size(); i++) {
      engine = i % 17 == 0 ? StationEngine.restore("A", engine.snapshot(), event -> {}) : engine;
      engine.accept(records.get(i));
      if (engine.evidence() != null) {
        restored.add(engine.evidence());
      }
    }

    assertThat(restored)
        .hasSizeGreaterThan(5)
        .isEqualTo(evidence(records, UnaryOperator.identity()));
  }

  @ParameterizedTest
  @CsvSource({"5, 4, 0", "30, 14, 0", "60, 7, 0", "5, 4, 2"})
  void slowerSystemsAreJudgedAtTheirOwnEpochs(int every, int galileoAt, int beidouAt) {
    List<Evidence> emitted =
        evidence(
            records(HEALTHY, 250),
            record -> {
              if (!(record instanceof Epoch epoch)) {
                return record;
              }
              long place = Math.round(epoch.time().secondsSince(START)) % every;
              return SimulatedRuns.keeping(
                      (satellite, signal) ->
                          switch (satellite.system()) {
                            case GALILEO -> place == galileoAt;
                            case BEIDOU -> beidouAt == 0 || place == beidouAt;
                            default -> true;
                          })
                  .apply(epoch);
            });

    assertThat(emitted).extracting(Evidence::window).isEqualTo(windows(0, 9));
    List<SatelliteAssessment> skies =
        emitted.stream().skip(4).map(one -> one.sample().sky()).toList();
    assertThat(skies).allMatch(sky -> sky.anomalies().isEmpty());
    assertThat(skies.stream().flatMapToInt(sky -> sky.cn0Checked().stream()))
        .map(index -> Satellite.ofIndex(index).system())
        .contains(GnssSystem.GPS, GnssSystem.GALILEO, GnssSystem.BEIDOU);
  }

  @Test
  void aStreamWithTwoSourcesEmitsAnEmptySample() {
    StreamDiagnostics mixed =
        new StreamDiagnostics(1, true, 0, Double.NaN, false, null, "two skies");
    List<StationRecord> records = records(HEALTHY, 130);
    records.add(records.size() * 3 / 4, mixed);

    List<Evidence> emitted = evidence(records, UnaryOperator.identity());

    assertThat(emitted.get(2).sample().bands()).isNotEmpty();
    assertThat(emitted.get(4).sample()).isEqualTo(SkySample.NONE);
  }

  private static Heartbeat dayLater(Heartbeat beat) {
    return new Heartbeat(
        beat.timeMillis() + DAY_MILLIS,
        beat.caster(),
        beat.state(),
        beat.detail(),
        beat.silentSeconds(),
        beat.counts());
  }

  private static List<Long> windows(int from, int to) {
    return LongStream.range(from, to)
        .mapToObj(window -> EvidenceWindows.of(START) + window)
        .toList();
  }

  private static List<StationRecord> records(Scenario scenario, int seconds) {
    List<StationRecord> records = new ArrayList<>();
    new Wire(scenario, records::add).runTo(seconds);
    return records;
  }

  private static List<Evidence> evidence(
      List<StationRecord> records, UnaryOperator<StationRecord> change) {
    StationEngine engine = new StationEngine("A", event -> {});
    List<Evidence> emitted = new ArrayList<>();
    for (StationRecord record : records) {
      engine.accept(change.apply(record));
      if (engine.evidence() != null) {
        emitted.add(engine.evidence());
      }
    }
    return emitted;
  }
}
