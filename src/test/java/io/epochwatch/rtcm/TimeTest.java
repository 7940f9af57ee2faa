package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.Simulated;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.sim.Scenario;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the dating of epochs across rollovers, leap seconds, outliers, repeats and time steps. */
class TimeTest {
  private static List<Double> secondsOf(double... tags) {
    return Decoded.of(Streams.at(tags)).seconds();
  }

  private static void assertContinuous(GpsTime start, LeapSeconds sender, LeapSeconds receiver) {
    byte[] bytes =
        Streams.join(Streams.at(new RtcmEncoder(1, 7, sender), start, Streams.steps(60, 1)));
    List<Epoch> epochs =
        new Decoded(WeekSource.onDate(start.toDateTime().toLocalDate()), receiver)
            .feed(bytes)
            .finish()
            .epochs();
    assertThat(epochs)
        .extracting(epoch -> epoch.time().secondsSince(start))
        .isEqualTo(Streams.list(Streams.steps(60, 1)));
    // A leap second itself has no GLONASS tag, and one that the table lacks takes a moment to
    // learn.
    assertThat(epochs)
        .filteredOn(epoch -> epoch.rowCount() < Streams.ROWS)
        .hasSizeLessThanOrEqualTo(
            sender.equals(receiver)
                ? (receiver.at(start) == receiver.at(start.plusSeconds(60)) ? 0 : 1)
                : 3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-03-16T23:59:30",
        "2024-03-13T20:59:50",
        "2016-12-31T23:59:50",
        "2019-04-06T23:59:30"
      })
  void timeIsContinuousAcrossRolloversAndLeapSeconds(String start) {
    assertContinuous(GpsTime.parse(start), LeapSeconds.BUILT_IN, LeapSeconds.BUILT_IN);
  }

  @Test
  void aNewLeapSecondCanBeGivenAndIsOtherwiseLearnt() {
    LeapSeconds later = LeapSeconds.BUILT_IN.with(List.of(LocalDate.of(2028, 1, 1)));
    assertContinuous(GpsTime.parse("2028-03-01T10:00:00"), later, later);
    assertContinuous(GpsTime.parse("2027-12-31T23:59:50"), later, LeapSeconds.BUILT_IN);
    assertContinuous(GpsTime.parse("2028-03-01T10:00:00"), later, LeapSeconds.BUILT_IN);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void beidouTaggedInGpsTimeJoinsItsEpochWhetherFirstOrLast(boolean first) {
    List<byte[]> frames = new ArrayList<>();
    for (double second : Streams.steps(20, 1)) {
      List<byte[]> epoch = Streams.at(second);
      byte[] beidou = Streams.shifted(epoch.remove(3), 14_000);
      epoch.add(first ? 0 : 3, beidou);
      IntStream.range(0, 4).forEach(i -> frames.add(Streams.withMore(epoch.get(i), i < 3)));
    }
    assertThat(Decoded.of(frames).epochs())
        .isEqualTo(Decoded.of(Streams.at(Streams.steps(20, 1))).epochs());
  }

  @Test
  void offsetTagsHighAndLowRatesAndChangesOfRateComeThroughAsTheyAre() {
    double[] tags = {0.996, 1.996, 3.001, 4.001, 4.2, 4.4, 4.6, 15, 30, 45, 60, 61, 62, 362, 662};
    assertThat(secondsOf(tags)).isEqualTo(Streams.list(tags));
  }

  @ParameterizedTest
  @ValueSource(doubles = {6, 600, 200_000, 0.5, -600, -200_000})
  void oneOutlyingTagIsDroppedAlone(double outlier) {
    assertThat(secondsOf(0, 1, 2, outlier, 3, 4, 5)).containsExactly(0.0, 1.0, 2.0, 3.0, 4.0, 5.0);
  }

  @Test
  void anOutlyingFirstTagIsDropped() {
    assertThat(secondsOf(200_000, 0, 1, 2)).containsExactly(0.0, 1.0, 2.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 9, 10, 11})
  void anOutlyingTagOnOneFrameCostsOnlyThatFrame(int place) {
    List<byte[]> frames = Streams.at(0, 1, 2, 3, 4);
    frames.set(place, Streams.shifted(frames.get(place), 5_000_000));
    assertThat(Decoded.of(frames).epochs())
        .extracting(Epoch::rowCount)
        .containsExactly(4, 4, 3, 4, 4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 200_000, -100, -200_000})
  void aStepThatLastsIsFollowedWithNoEpochLost(double step) {
    double[] tags = {0, 1, 2, step, step + 1, step + 2, step + 3};
    Decoded decoded = new Decoded(Streams.WEEK).feed(Streams.join(Streams.at(tags)));
    assertThat(decoded.seconds()).isEqualTo(Streams.list(tags));
    assertThat(decoded.epochs()).allMatch(epoch -> epoch.rowCount() == Streams.ROWS);
    assertThat(decoded.lossesOfLock()).hasSizeLessThanOrEqualTo(step > 1000 ? 1 : 0);
  }

  @Test
  void epochsThatACasterRepeatsAreCountedOnce() {
    List<byte[]> frames = Streams.at(Streams.steps(30, 1));
    frames.addAll(100, List.copyOf(frames.subList(20, 100)));
    frames.addAll(12, List.copyOf(frames.subList(8, 12)));
    assertThat(Decoded.of(frames).epochs())
        .isEqualTo(Decoded.of(Streams.at(Streams.steps(30, 1))).epochs());
  }

  @Test
  void aLiveTagFarFromItsArrivalLeavesNoTrace() {
    Decoded live = new Decoded(WeekSource.fromArrival());
    long arrival = LeapSeconds.BUILT_IN.toUtc(Streams.START).toEpochMilli();
    for (double tag : new double[] {0, 1, 2, 302_401, 3, 4}) {
      arrival += 800;
      live.decoder.accept(ByteBuffer.wrap(Streams.join(Streams.at(tag))), arrival);
    }
    assertThat(live.seconds()).containsExactly(0.0, 1.0, 2.0, 3.0, 4.0);
    assertThat(live.lossesOfLock()).isEmpty();
  }

  @Test
  void anOldRecordingTakenForLiveGivesEpochsButNoEphemeridesAndSaysWhy() {
    Decoded live = new Decoded(WeekSource.fromArrival());
    live.decoder.accept(
        ByteBuffer.wrap(Capture.NOVATEL.bytes()),
        Instant.parse("2026-01-15T09:00:00Z").toEpochMilli());
    assertThat(live.epochs()).hasSize(Capture.NOVATEL.epochs);
    assertThat(live.all(Ephemeris.class)).isEmpty();
    assertThat(live.counts().notices()).anyMatch(notice -> notice.contains("--date"));
  }

  @Test
  void aDateThatIsADayOffStillPutsALeadingGlonassFrameOnItsDay() {
    Decoded decoded =
        Decoded.of(WeekSource.onDate(LocalDate.of(2018, 5, 24)), Capture.SWITCH.bytes());
    assertThat(decoded.epochs()).isEqualTo(Capture.SWITCH.decode().epochs());
  }

  @ParameterizedTest
  @ValueSource(ints = {1020, 1012})
  void theEraOfATenBitWeekFollowsFromGlonassDaysOrElseFromLeapSeconds(int removedType) {
    List<byte[]> frames = Streams.frames(Capture.LEGACY_2009.bytes());
    frames.removeIf(frame -> Streams.type(frame) == removedType);
    assertThat(Decoded.of(WeekSource.fromStream(), Streams.join(frames)).epochs().get(0).time())
        .isEqualTo(Capture.LEGACY_2009.start());
  }

  @ParameterizedTest
  @CsvSource({
    "2025-03-08T23:50:00, 1020",
    "2025-03-08T23:50:00, 1046",
    "2025-03-09T00:05:00, 1020",
    "2025-03-09T00:05:00, 1042"
  })
  void atTheTurnOfTheWeekOtherEphemeridesTellWhichWeekGpsMeans(String start, int otherType) {
    // Our encoder gives the week of the toe, and the receiver of the real case that of sending.
    List<byte[]> frames =
        Streams.frames(Simulated.bytes(Scenario.healthy(1, GpsTime.parse(start)).at(50, 10), 70));
    frames.removeIf(
        frame ->
            Streams.type(frame) < 1070
                && Streams.type(frame) != 1019
                && Streams.type(frame) != otherType);
    assertThat(frames).anyMatch(frame -> Streams.type(frame) == otherType);

    assertThat(Decoded.of(WeekSource.fromStream(), Streams.join(frames)).epochs().get(0).time())
        .isEqualTo(GpsTime.parse(start));
  }

  @Test
  void aRecordingIsHeldBackUntilItsFirst1013() {
    Decoded decoded = new Decoded(WeekSource.fromStream()).feed(Streams.join(Streams.at(0, 1, 2)));
    decoded.decoder.flush();
    assertThat(decoded.records).isEmpty();
    assertThat(decoded.feed(Streams.encoder(7).encodeDate(Streams.START)).seconds())
        .containsExactly(0.0, 1.0, 2.0);
  }

  @Test
  void anEndlessRecordingWithNoDateIsRefusedBeforeItsEnd() {
    Decoded decoded = new Decoded(WeekSource.fromStream());
    byte[] bytes = Streams.join(Streams.at(Streams.steps(100, 1)));
    assertThatThrownBy(() -> IntStream.range(0, 1000).forEach(i -> decoded.feed(bytes)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--date");
  }
}
