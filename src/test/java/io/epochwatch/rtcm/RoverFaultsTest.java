package io.epochwatch.rtcm;

import static io.epochwatch.qc.health.stream.UnusableStream.FROM_THE_START;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.station.AcceptNormal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Damages the observations of a simulated stream, and checks what is said about rovers. */
class RoverFaultsTest {
  private static final int SECONDS = 200;
  private static final List<StationRecord> HEALTHY =
      Simulated.records(Simulated.healthy(), SECONDS, StationRecord.class);
  private static final List<GnssSystem> ALL = GnssSystem.ALL;

  enum Damage {
    NONE,
    NO_PHASE,
    NO_CODE,
    HALF_CYCLE,
    DIVERGENCE,
    DRIFT,
    SHARED_DRIFT,
    NOISE,
    LOCK_RESTARTS
  }

  /** Damages some systems from one second until another. */
  private record Fault(Damage damage, List<GnssSystem> systems, int from, int until) {
    Epoch apply(Epoch epoch, int second, Random random) {
      EpochBuilder edited = new EpochBuilder();
      for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
        Satellite satellite = epoch.satellite(slot);
        Damage own =
            second >= from && second < until && systems.contains(satellite.system())
                ? damage
                : Damage.NONE;
        edited.channel(satellite, epoch.channel(slot));
        for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
          double errorMeters =
              switch (own) {
                case NO_PHASE -> Double.NaN;
                case DIVERGENCE -> second - from;
                case DRIFT -> (satellite.index() % 2 == 0 ? 0.05 : -0.05) * (second - from);
                case SHARED_DRIFT -> 0.15 * (second - from);
                case NOISE -> 0.05 * random.nextGaussian();
                default -> 0;
              };
          edited.add(
              satellite,
              epoch.signal(row),
              own == Damage.NO_CODE ? Double.NaN : epoch.codeMeters(row),
              epoch.phaseCycles(row)
                  + errorMeters / epoch.signal(row).wavelengthMeters(epoch.channel(slot)),
              epoch.dopplerHz(row),
              epoch.cn0DbHz(row),
              epoch.flags(row)
                  | (own == Damage.HALF_CYCLE ? Epoch.HALF_CYCLE : 0)
                  | (own == Damage.LOCK_RESTARTS && second % 2 == 0 ? Epoch.LOSS_OF_LOCK : 0));
        }
      }
      return edited.build(epoch.time(), Epoch.NO_ARRIVAL);
    }
  }

  private static byte[] bytes(int msmLevel, Fault fault) {
    RtcmEncoder encoder = Streams.encoder(msmLevel);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Random random = new Random(1);
    StationMetadata metadata = StationMetadata.UNKNOWN;
    int second = 0;
    for (StationRecord record : HEALTHY) {
      if (record instanceof StationMetadata declared) {
        metadata = declared;
      } else if (record instanceof Ephemeris ephemeris) {
        bytes.writeBytes(encoder.encode(ephemeris));
      } else if (record instanceof Epoch epoch) {
        bytes.writeBytes(second % 10 == 0 ? encoder.encode(metadata) : new byte[0]);
        bytes.writeBytes(encoder.encode(fault.apply(epoch, second++, random)));
      }
    }
    return bytes.toByteArray();
  }

  private static EditedStream stream(int msmLevel, Fault fault) {
    return new EditedStream(bytes(msmLevel, fault), Simulated.START);
  }

  private static EditedStream healthy() {
    return stream(4, new Fault(Damage.NONE, ALL, 0, 0));
  }

  private static List<StationRecord> records(Fault fault) {
    return Decoded.of(WeekSource.onDate(Simulated.DAY), bytes(4, fault)).records;
  }

  private static Problem onlyProblem(Run run) {
    assertThat(run.alarms()).hasSize(1);
    assertThat(run.alarms().get(0).problems()).hasSize(1);
    return run.alarms().get(0).problems().get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "NO_PHASE, 4, no carrier phase",
    "NO_CODE, 5, no codes",
    "HALF_CYCLE, 6, half a cycle",
    "DIVERGENCE, 7, run away",
    "NOISE, 4, jump by centimetres",
    "LOCK_RESTARTS, 7, keep restarting"
  })
  void aFaultOfAllSystemsIsOneProblemThatEndsWithIt(Damage damage, int msmLevel, String words) {
    EditedStream.Outcome outcome = stream(msmLevel, new Fault(damage, ALL, 70, 130)).asFile();

    Problem problem = onlyProblem(outcome.run());
    assertThat(problem.cause()).isEqualTo(Cause.UNUSABLE_STREAM);
    assertThat(problem.subject()).isEmpty();
    assertThat(problem.text()).contains(words);
    assertThat(outcome.lastProblems()).isEmpty();
  }

  @Test
  void oneSystemsFaultIsANoticeAndOneWarningIfTheSystemWasSound() {
    List<GnssSystem> glonass = List.of(GnssSystem.GLONASS);

    EditedStream.Outcome always =
        stream(7, new Fault(Damage.NO_PHASE, glonass, 0, SECONDS)).asFile();
    assertThat(always.run().alarms()).isEmpty();
    assertThat(always.counts().notices()).singleElement().asString().contains("phase on GLONASS");

    Problem later =
        onlyProblem(stream(7, new Fault(Damage.NO_PHASE, glonass, 70, SECONDS)).asFile().run());
    assertThat(later.cause()).isEqualTo(Cause.SIGNAL_LOST);
    assertThat(later.subject()).isEqualTo("GLONASS phase");
  }

  @Test
  void rangesModuloAMillisecondAreUnusable() {
    Problem problem = onlyProblem(stream(3, new Fault(Damage.NONE, ALL, 0, 0)).asFile().run());
    assertThat(problem.subject()).isEqualTo(FROM_THE_START);
    assertThat(problem.text()).contains("modulo 1 ms");
  }

  @Test
  void aSlowDriftThatAllSatellitesShareIsOnlyANotice() {
    EditedStream.Outcome outcome =
        stream(4, new Fault(Damage.SHARED_DRIFT, ALL, 50, SECONDS)).asFile();

    assertThat(outcome.run().alarms()).isEmpty();
    assertThat(outcome.counts().notices()).singleElement().asString().contains("in one direction");
  }

  @Test
  void aDriftTooSlowForOneBandIsFoundOnTwo() {
    Problem problem =
        onlyProblem(stream(4, new Fault(Damage.DRIFT, ALL, 0, SECONDS)).asFile().run());
    assertThat(problem.cause()).isEqualTo(Cause.UNUSABLE_STREAM);
    assertThat(problem.subject()).isEqualTo(FROM_THE_START);
    assertThat(problem.text()).contains("drift slowly");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 20, from the start, 'about (19|20|21) ms later'",
    "70, -100, '', 'about (99|100|101) ms earlier'",
    "70, 18000, '', fit no position"
  })
  void wrongTimeTagsAreUnusable(int from, int millis, String subject, String pattern) {
    EditedStream stream = healthy();
    List.of(1074, 1084, 1094, 1124).forEach(type -> stream.shift(from, type, millis));

    List<Problem> problems = stream.asFile().lastProblems();
    assertThat(problems).extracting(Problem::subject).containsExactly(subject);
    assertThat(problems.get(0).text()).containsPattern(pattern);
  }

  @Test
  void epochsThatAreRarerThanARoversTimeOutAreUnusable() {
    byte[] bytes = Simulated.bytes(Simulated.healthy().every(60), 1200);

    Problem problem = onlyProblem(new EditedStream(bytes, Simulated.START).asFile().run());
    assertThat(problem.text()).contains("only every 60 s");
  }

  @Test
  void aRarePositionGetsANotice() {
    assertThat(healthy().drop(1006, epoch -> epoch % 60 > 5).asFile().counts().notices())
        .singleElement()
        .asString()
        .contains("message 1006", "only every 60 s");
  }

  @Test
  void aRelaysPositionUnderAnotherIdDoesNoHarmBesideTheRightOne() {
    EditedStream both =
        healthy().change(0, 1006, (frame, epoch) -> List.of(frame, Streams.with(frame, 12, 12, 7)));
    assertThat(both.asFile().run().alarms()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "NO_PHASE, 0, ok",
    "HALF_CYCLE, 0, ok",
    "NO_PHASE, 65, ok",
    "HALF_CYCLE, 65, degraded"
  })
  void acceptClearsAllButADefectThatBrokeAUsableStream(Damage damage, int from, String state) {
    Run run = new Run();
    for (StationRecord record : records(new Fault(damage, ALL, from, SECONDS))) {
      run.accept(record);
      if (record instanceof Epoch epoch && epoch.time().secondsSince(Simulated.START) == 110) {
        assertThat(onlyProblem(run).subject()).isEqualTo(from == 0 ? FROM_THE_START : "");
        run.accept(new AcceptNormal());
      }
    }
    assertThat(run.engine().status().health().state()).isEqualTo(state);
  }

  @Test
  void aRestoredEngineGivesTheSameHealth() {
    Run undisturbed = new Run();
    List<Event> events = new ArrayList<>();
    StationEngine restored = new StationEngine("TEST", events::add);
    int count = 0;
    for (StationRecord record : records(new Fault(Damage.HALF_CYCLE, ALL, 70, 130))) {
      undisturbed.accept(record);
      restored.accept(record);
      if (++count % 10 == 0) {
        restored = StationEngine.restore("TEST", restored.snapshot(), events::add);
      }
    }
    assertThat(undisturbed.alarms()).hasSize(1);
    assertThat(events.stream().map(Event::finding).filter(HealthChange.class::isInstance).toList())
        .isEqualTo(undisturbed.findings(HealthChange.class));
  }

  @Test
  void severalFrozenSystemsAreOneProblem() {
    Problem problem = onlyProblem(healthy().freeze(100, 1074).freeze(100, 1094).asFile().run());
    assertThat(problem.subject()).isEqualTo("GPS and Galileo");
  }

  @Test
  void anUnknownGradeForRoversFailsOnlyACheckThatNamesIt(@TempDir Path folder) throws IOException {
    EditedStream brief = healthy().drop(1006, epoch -> true).gap(30, SECONDS - 30);
    byte[] bytes = Streams.join(brief.bursts.stream().flatMap(List::stream).toList());
    Path file = Files.write(folder.resolve("a.rtcm3"), bytes);

    assertThat(Cli.run("check", file, "--strict", "--fail-on-unknown").err())
        .doesNotContain("Rover");
    assertThat(Cli.run("check", file, "--fail-on", "rover", "--fail-on-unknown").err())
        .contains("Rover could not be graded");
  }
}
