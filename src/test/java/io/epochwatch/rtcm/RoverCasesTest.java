package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.MetadataChange;
import io.epochwatch.station.StreamRates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks real captures that were edited to harm a rover, from a file and as live streams. */
class RoverCasesTest {
  private static Path file(String name) {
    return SharedData.caseFile("rover/" + name + ".rtcm3");
  }

  private static EditedStream.Outcome outcome(String name, Capture origin) throws IOException {
    return new EditedStream(Files.readAllBytes(file(name)), origin.start()).check();
  }

  private static Cli check(String name) {
    return Cli.run("check", file(name), "--date", "2018-07-12", "--fail-on", "rover");
  }

  @ParameterizedTest
  @CsvSource({
    "epoch-never-ends, from the start, what follows message 1114",
    "no-phase, from the start, no carrier phase",
    "position-other-id, from the start, station id 7",
    "half-cycle-all, '', half a cycle",
    "phase-leaves-code, '', run away from the codes",
    "phase-stops, '', no carrier phase"
  })
  void whatStopsARoverIsOneLastingProblem(String name, String subject, String words)
      throws IOException {
    EditedStream.Outcome outcome = outcome(name, Capture.STR24);

    assertThat(outcome.run().alarms()).hasSize(1);
    assertThat(outcome.lastProblems())
        .singleElement()
        .satisfies(
            problem -> {
              assertThat(problem.cause()).isEqualTo(Cause.UNUSABLE_STREAM);
              assertThat(problem.subject()).isEqualTo(subject);
              assertThat(problem.text()).contains(words);
            });
  }

  @ParameterizedTest
  @CsvSource({
    "epoch-ends-each-frame, STR24, claim to be its last",
    "lock-time-zero, STR24, stay at zero",
    "no-antenna-no-biases, STR24, Trimble rovers wait for message 1008",
    "no-antenna-no-biases, STR24, u-blox rovers and others cannot fix GLONASS",
    "antenna-1008-and-1033, STR24, 1008 names the antenna ADVNULLANTENNA",
    "antenna-1008-added, STR24, 1008 names the antenna ADVNULLANTENNA",
    "doppler-reversed, UBLOX, has the wrong sign",
    "glonass-channel-zero, UBLOX, have the frequency channel 0"
  })
  void whatHarmsSomeRoversIsOnlyANotice(String name, Capture origin, String words)
      throws IOException {
    EditedStream.Outcome outcome = outcome(name, origin);

    assertThat(outcome.run().alarms()).isEmpty();
    assertThat(outcome.run().findings(MetadataChange.class)).isEmpty();
    assertThat(outcome.counts().notices()).anyMatch(notice -> notice.contains(words));
  }

  @Test
  void positionsThatDifferByRoundingAreNothingAndTheRatesAreMeasured() throws IOException {
    EditedStream.Outcome outcome = outcome("position-rounding", Capture.STR24);

    assertThat(outcome.run().alarms()).isEmpty();
    assertThat(outcome.counts().notices()).isEmpty();
    StreamRates rates = outcome.counts().rates();
    assertThat(rates.intervalSeconds()).containsEntry(1074, 1.0).containsEntry(1006, 10.0);
    // The file has 230,775 bytes for 240 s.
    assertThat(rates.bitsPerSecond()).isBetween(7_300L, 8_100L);
  }

  @Test
  void theGradeForRoversDecidesTheExitStatus() {
    assertThat(check("healthy").status()).isZero();
    Cli stopped = check("phase-stops");
    assertThat(stopped.status()).isEqualTo(1);
    assertThat(stopped.out()).containsPattern("FAIL +Rover +42\\.").contains("no carrier phase");
  }

  @Test
  void smoothedCodesDoNotPassTheMultipathGrade() {
    assertThat(check("smoothed").out())
        .containsPattern("unknown +Multipath.*smoothed")
        .contains("codes of GPS are smoothed");
  }

  @Test
  void emptyMessagesAreNamed() {
    assertThat(check("no-satellites").err()).contains("hold no satellites").doesNotContain("--nav");
  }

  @Test
  void convertWarnsOfAReversedDoppler(@TempDir Path folder) {
    Path output = folder.resolve("a.rnx");
    Cli convert =
        Cli.run("convert", file("doppler-reversed"), "--date", "2022-02-08", "-o", output);
    assertThat(convert.err()).contains("Doppler", "wrong sign");
  }

  @Test
  void phasesThatStopInLegacyMessagesAreFound() {
    EditedStream stream =
        new EditedStream(Capture.LEGACY_2009.bytes(), GpsTime.parse("2009-12-18T23:07:00"))
            .change(100, 1004, (frame, epoch) -> List.of(withoutPhases(frame)));

    assertThat(stream.check().lastProblems())
        .singleElement()
        .matches(
            problem -> problem.cause() == Cause.UNUSABLE_STREAM && problem.subject().isEmpty());
  }

  /** A 1004 has a header of 64 bits, and 125 for each satellite, with its phases at 31 and 90. */
  private static byte[] withoutPhases(byte[] frame) {
    byte[] edited = frame;
    for (int satellite = 0; satellite < Streams.field(frame, 55, 5); satellite++) {
      edited = Streams.with(edited, 64 + 125 * satellite + 31, 20, 0x80000);
      edited = Streams.with(edited, 64 + 125 * satellite + 90, 20, 0x80000);
    }
    return edited;
  }
}
