package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.rtcm.observation.MsmLayout;
import io.epochwatch.station.StreamCounts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Decodes real receivers' recordings, and compares the results with the data's manifest. */
class CapturesTest {
  @ParameterizedTest
  @EnumSource
  void aCaptureGivesTheEpochsOfItsManifest(Capture capture) {
    Decoded decoded = capture.decode();
    List<GpsTime> times = decoded.epochs().stream().map(Epoch::time).toList();
    assertThat(times).hasSize(capture.epochs).isSorted().doesNotHaveDuplicates();
    assertThat(times.stream().limit(1)).allMatch(capture.start()::equals);
    StreamCounts counts = decoded.counts();
    assertThat(counts.bytes()).isEqualTo(capture.bytes().length);
    assertThat(counts.skippedBytes()).isEqualTo(capture.bytesOutsideFrames);
    assertThat(counts.crcErrors()).isZero();
    assertThat(counts.unknownSignals()).isZero();
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"PIKSI", "JAVAD", "GEOPP", "TOPCON", "UBLOX"})
  void aCaptureWith1013OrEphemeridesNeedsNoDate(Capture capture) {
    assertThat(Decoded.of(WeekSource.fromStream(), capture.bytes()).records)
        .isNotEmpty()
        .isEqualTo(capture.decode().records);
  }

  @ParameterizedTest
  @EnumSource(names = {"PIKSI", "JAVAD", "GEOPP", "TOPCON", "UBLOX"})
  void anyOtherCaptureAsksForTheDate(Capture capture) {
    byte[] bytes = capture.bytes();
    assertThatThrownBy(() -> Decoded.of(WeekSource.fromStream(), bytes))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--date");
  }

  @ParameterizedTest
  @EnumSource(names = {"STR17", "GMSD", "LEGACY_2009", "SWITCH", "UBLOX"})
  void aLiveStreamGivesTheRecordsOfItsRecording(Capture capture) {
    Decoded live = new Decoded(WeekSource.fromArrival());
    long arrival = LeapSeconds.BUILT_IN.toUtc(capture.start()).toEpochMilli() + 700;
    for (CaptureSplitter.Piece piece : CaptureSplitter.split(capture.bytes())) {
      arrival += piece.delayMillis();
      live.decoder.accept(piece.bytes(), arrival);
    }
    live.finish()
        .records
        .replaceAll(
            record -> record instanceof Epoch epoch ? epoch.withArrival(Epoch.NO_ARRIVAL) : record);
    assertThat(live.records).isEqualTo(capture.decode().records);
  }

  @ParameterizedTest
  @EnumSource(names = {"STR17", "GMSD"})
  void everySystemContinuesAcrossTheWeekRollover(Capture capture) {
    List<Epoch> epochs = capture.decode().epochs();
    assertThat(epochs.get(epochs.size() - 1).time())
        .isEqualTo(capture.start().plusSeconds(capture.epochs - 1));
    assertThat(epochs.get(epochs.size() - 1).time().week()).isEqualTo(capture.start().week() + 1);
    assertThat(epochs)
        .allSatisfy(
            epoch ->
                assertThat(systems(epoch))
                    .contains(GnssSystem.GPS, GnssSystem.GLONASS, GnssSystem.BEIDOU));
  }

  @Test
  void theWeekRolloverCausesNoLossOfLock() {
    // Epoch 582 is the first of the new week.
    assertThat(Capture.STR17.decode().lossesOfLock())
        .noneMatch(epoch -> Math.abs(epoch - 582) < 30);
  }

  @Test
  void lockTimesThatOldRtklibCountsInSecondsAreNoLossAtEveryEpoch() {
    assertThat(Capture.EMLID.decode().lossesOfLock()).hasSizeBetween(1, 4);
  }

  @Test
  void aRealSwitchBetweenLegacyAndMsmLeavesPhaseAndLockAlone() {
    List<byte[]> frames = Streams.frames(Capture.JAVAD.bytes());
    int[] epoch = {0};
    frames.removeIf(
        frame -> {
          epoch[0] += Streams.type(frame) == 1004 ? 1 : 0;
          return Streams.type(frame) == 1077 && epoch[0] % 3 == 0;
        });
    Decoded switching = Decoded.of(Capture.JAVAD.week(), Streams.join(frames));
    Decoded steady = Capture.JAVAD.decode();
    Map<ObservationValues.Key, Double> phases = ObservationValues.of(switching.epochs());
    // G28 appears in the MSM only later, with a different whole number of cycles.
    phases.keySet().removeIf(key -> key.kind() != 'L' || key.satellite() == Satellite.parse("G28"));
    assertThat(ObservationValues.differences(phases, ObservationValues.of(steady.epochs()), 0.003))
        .isEmpty();
    assertThat(switching.lossesOfLock()).hasSameSizeAs(steady.lossesOfLock());
  }

  @Test
  void legacyRangesOnAnotherClockStayOutOfAnMsmEpoch() {
    // This receiver's 1004 is 108 km from its 1077, and alone has G31.
    Epoch epoch = Capture.USCL.decode().epochs().get(0);
    assertThat(epoch.slotOf(Satellite.parse("G31"))).isNegative();
    assertThat(epoch.codeMeters(epoch.firstRow(0))).isEqualTo(20_667_626.122);
  }

  @Test
  void aLostMsm7IsNotReplacedByAnMsm6OnAnotherClock() {
    List<byte[]> epoch = Streams.frames(Capture.USCL.bytes());
    epoch.removeIf(frame -> !MsmLayout.isMsm(Streams.type(frame)));
    List<byte[]> frames = new ArrayList<>(epoch);
    epoch.stream()
        .filter(frame -> Streams.type(frame) != 1097)
        .forEach(frame -> frames.add(Streams.shifted(frame, 1000)));
    List<Epoch> epochs = Decoded.of(frames).epochs();
    assertThat(systems(epochs.get(0))).contains(GnssSystem.GPS, GnssSystem.GALILEO);
    assertThat(systems(epochs.get(1))).contains(GnssSystem.GPS).doesNotContain(GnssSystem.GALILEO);
  }

  @Test
  void equipmentAndPositionAreDecoded() {
    assertThat(Capture.USCL.decode().all(StationMetadata.class))
        .singleElement()
        .satisfies(
            station -> {
              assertThat(station.receiverType()).isEqualTo("SEPT POLARX5");
              assertThat(station.receiverFirmware()).isEqualTo("5.5.0");
              assertThat(station.antennaType()).isEqualTo("SEPCHOKE_B3E6   SPKE");
              assertThat(station.antennaSerial()).isEqualTo("5856");
              assertThat(station.position().x()).isEqualTo(1_762_489.6191);
              assertThat(station.eccentricity().up()).isEqualTo(0.0343);
            });
  }

  @Test
  void messagesAreCountedByTypeAndProprietaryOnesSkipped() {
    Decoded decoded = Capture.UBLOX.decode();
    StreamCounts counts = decoded.counts();
    assertThat(counts.messages()).containsOnlyKeys(1005, 1077, 1087, 1097, 1127, 1230, 4072);
    assertThat(counts.messages().values()).containsOnly(158L);
    assertThat(counts.skippedFrames()).isEqualTo(158);
    assertThat(decoded.counts())
        .usingRecursiveComparison()
        .ignoringFields("notices", "rates")
        .isEqualTo(StreamCounts.NONE);
  }

  private static List<GnssSystem> systems(Epoch epoch) {
    return IntStream.range(0, epoch.satelliteCount())
        .mapToObj(slot -> epoch.satellite(slot).system())
        .toList();
  }
}
