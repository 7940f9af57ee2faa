package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.MetadataChange;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.station.StreamDiagnostics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks that each real capture which was edited to show one fault gives the right verdict, and
 * that unedited captures show none of those faults.
 */
class StreamCasesTest {
  private static final GpsTime START = GpsTime.parse("2018-07-14T23:50:18");

  private static Path file(String name) {
    return SharedData.caseFile("streams/" + name + ".rtcm3");
  }

  private static EditedStream.Outcome outcome(String name) throws IOException {
    return new EditedStream(Files.readAllBytes(file(name)), START).check();
  }

  private static Cli check(String name) {
    return Cli.run("check", file(name), "--date", "2018-07-14");
  }

  @ParameterizedTest
  @CsvSource({
    "rates-healthy, 240, 0,",
    "rates-gap, 233, 1,",
    "station-id, 200, 0,",
    "reserved-bits, 20, 0,",
    "tag-glonass-3h, 100, 0, GLONASS time tags are 3 h behind",
    "tag-qzss-3d, 100, 0, QZSS time tags are 72 h behind",
    "tag-beidou-1ms, 100, 0, BeiDou time tags are 1 ms ahead",
    "tag-beidou-late, 124, 1, BeiDou comes 1 s after"
  })
  void anOddButHealthyStreamKeepsEveryEpoch(
      String name, int epochs, int gaps, @Nullable String note) throws IOException {
    EditedStream.Outcome outcome = outcome(name);

    assertThat(outcome.epochs()).hasSize(epochs);
    assertThat(outcome.epochsWith(GnssSystem.GPS)).isEqualTo(epochs);
    assertThat(outcome.run().findings(Gap.class)).hasSize(gaps);
    assertThat(outcome.run().findings(MetadataChange.class))
        .hasSize(name.equals("station-id") ? 1 : 0);
    assertThat(outcome.run().alarms()).isEmpty();
    if (note != null) {
      assertThat(check(name).out()).contains(note);
    }
  }

  @ParameterizedTest
  @CsvSource({"rates-galileo-lost, SYSTEM_LOST", "two-receivers, MIXED_SOURCES", "frozen, FROZEN"})
  void aFaultIsOneLastingProblem(String name, Cause cause) throws IOException {
    EditedStream.Outcome outcome = outcome(name);

    assertThat(outcome.run().alarms()).hasSize(1);
    assertThat(outcome.lastProblems()).extracting(Problem::cause).containsExactly(cause);
    assertThat(outcome.run().findings(MetadataChange.class)).isEmpty();
  }

  @Test
  void galileoAtFiveSecondsIsComplete() throws IOException {
    assertThat(outcome("rates-healthy").status(GnssSystem.GALILEO).completeness())
        .isGreaterThan(0.99);
    assertThat(check("rates-healthy").out()).containsPattern("pass +Completeness");
  }

  @Test
  void orbitsForOneCutEpochFailNoGrade() {
    assertThat(check("late-ephemerides").out()).contains("Completeness").doesNotContain("FAIL");
  }

  @Test
  void correctionsAreNamed() {
    assertThat(check("ssr-only").err()).contains("1060 (SSR corrections)").doesNotContain("--nav");
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "EPHEMERIDES")
  void anUneditedCaptureShowsNoStreamFault(Capture capture) {
    Decoded decoded = capture.decode();
    Run run = new Run();
    decoded.records.forEach(run);

    assertThat(decoded.all(StreamDiagnostics.class))
        .allMatch(
            diagnostics ->
                diagnostics.secondSource().isEmpty() && diagnostics.rivalPosition() == null);
    StreamCounts counts = decoded.counts();
    assertThat(counts.leftOut()).doesNotContainKeys("system_clock", "second_source", "late");
    assertThat(counts.notices())
        .noneMatch(notice -> notice.contains("the other systems") || notice.contains("1013"));
    assertThat(run.engine().tally().count(Tally.Count.FROZEN_EPOCHS)).isZero();
    assertThat(run.causes()).doesNotContain(Cause.UNUSABLE_STREAM);
    assertThat(run.alarms())
        .flatMap(HealthChange::problems)
        .noneMatch(
            problem -> problem.cause() == Cause.MISSING_EPOCHS && !problem.subject().isEmpty());
  }

  /** Applies each fault to one system's messages in a real capture, from its 80th epoch on. */
  @ParameterizedTest
  @ValueSource(ints = {1077, 1087, 1097, 1127})
  void whateverHappensToASystemsMessagesIsNoticedAndHarmsNoOther(int type) {
    Map<String, UnaryOperator<EditedStream>> faults = new LinkedHashMap<>();
    faults.put("dropped", stream -> stream.drop(type, epoch -> epoch >= 80));
    faults.put("thinned", stream -> stream.drop(type, epoch -> epoch >= 80 && epoch % 3 == 0));
    faults.put(
        "doubled", stream -> stream.change(80, type, (frame, epoch) -> List.of(frame, frame)));
    faults.put("late", stream -> stream.delay(80, type, 2));
    faults.put("very late", stream -> stream.delay(80, type, 30));
    faults.put("mistagged", stream -> stream.shift(80, type, 3_600_000));
    faults.put("frozen", stream -> stream.freeze(80, type));
    faults.put(
        "cut short",
        stream -> stream.change(80, type, (frame, epoch) -> List.of(Streams.shortened(frame, 40))));
    byte[] capture = Arrays.copyOf(Capture.STR17.bytes(), 400_000);
    EditedStream.Outcome clean = new EditedStream(capture, START).asFile();

    faults.forEach(
        (name, fault) -> {
          EditedStream.Outcome outcome = fault.apply(new EditedStream(capture, START)).asFile();
          List<Problem> problems =
              outcome.run().alarms().stream()
                  .flatMap(change -> change.problems().stream())
                  .toList();

          assertThat(
                  !problems.isEmpty()
                      || outcome.counts().skippedFrames() > clean.counts().skippedFrames())
              .as("%s is noticed", name)
              .isTrue();
          // Message 1127 ends the epochs, so while it is absent a rover gets none of them.
          if (type == 1127 && List.of("dropped", "cut short", "very late").contains(name)) {
            assertThat(problems.get(0).cause()).as(name).isEqualTo(Cause.UNUSABLE_STREAM);
          } else {
            assertThat(problems).as(name).allMatch(problem -> !problem.subject().isEmpty());
            assertThat(problems.stream().map(Problem::subject).distinct())
                .as(name)
                .hasSizeLessThan(2);
          }
          assertThat(outcome.epochsWith(GnssSystem.QZSS))
              .as(name)
              .isGreaterThanOrEqualTo(clean.epochsWith(GnssSystem.QZSS) - 1);
        });
  }
}
