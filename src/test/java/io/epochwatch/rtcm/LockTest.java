package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.rtcm.observation.LockScale;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Checks loss-of-lock flags, and the continuity of phase across rollovers and changes of format.
 */
class LockTest {
  private static byte[] msm(RtcmEncoder encoder, double second, int flags) {
    return encoder.encode(
        Streams.add(new EpochBuilder(), "G05", "1C", 2.2e7, flags)
            .build(Streams.START.plusSeconds(second), 0));
  }

  /** One signal in MSM7 with a lock time of its own. */
  private static byte[] locked(double second, long lockMillis, int flags) {
    int lockBit = 169 + 1 + 36 + 20 + 24;
    return Streams.with(
        msm(Streams.encoder(7), second, flags), lockBit, 10, LockScale.FINE.indicator(lockMillis));
  }

  @ParameterizedTest
  @CsvSource({
    "LEGACY, 23, 23000",
    "LEGACY, 47, 70000",
    "LEGACY, 72, 168000",
    "LEGACY, 126, 936000",
    "LEGACY, 127, 937000",
    "COARSE, 1, 32",
    "COARSE, 15, 524288",
    "FINE, 63, 63",
    "FINE, 95, 126",
    "FINE, 288, 8192",
    "FINE, 704, 67108864"
  })
  void indicatorsFollowTheStandardsTables(LockScale scale, int indicator, long millis) {
    assertThat(scale.minimumMillis(indicator)).isEqualTo(millis);
    assertThat(scale.indicator(millis)).isEqualTo(indicator);
    assertThat(scale.indicator(millis - 1)).isEqualTo(indicator - 1);
  }

  @ParameterizedTest
  @CsvSource({"4, 0.1", "4, 1", "4, 30", "7, 0.1", "7, 1", "7, 30"})
  void aLossOfLockSurvivesEncodingAtAnyRate(int level, double interval) {
    RtcmEncoder encoder = Streams.encoder(level);
    List<byte[]> frames =
        IntStream.range(0, 40)
            .mapToObj(
                i ->
                    msm(
                        encoder,
                        i * interval,
                        Set.of(0, 5, 6, 30).contains(i) ? Epoch.LOSS_OF_LOCK : 0))
            .toList();
    // A signal's first epoch is never flagged.
    assertThat(Decoded.of(frames).lossesOfLock()).containsExactly(5, 6, 30);
  }

  @Test
  void acrossAnOutageTheLockTimeIsComparedWithItsLength() {
    assertThat(
            Decoded.of(List.of(locked(0, 10_000, 0), locked(1, 11_000, 0), locked(101, 60_000, 0)))
                .lossesOfLock())
        .containsExactly(2);
    assertThat(
            Decoded.of(List.of(locked(0, 10_000, 0), locked(1, 11_000, 0), locked(101, 111_000, 0)))
                .lossesOfLock())
        .isEmpty();
  }

  @Test
  void anEncoderThatAlwaysSendsZeroLosesNoLock() {
    assertThat(
            Decoded.of(IntStream.range(0, 5).mapToObj(i -> locked(i, 0, 0)).toList())
                .lossesOfLock())
        .isEmpty();
  }

  @Test
  void aHalfCycleStretchIsFlaggedAtItsEndsNotAtEveryEpoch() {
    Decoded decoded =
        Decoded.of(
            IntStream.range(0, 200)
                .mapToObj(
                    i ->
                        i >= 10 && i < 190
                            ? locked(i, 0, Epoch.HALF_CYCLE)
                            : locked(i, 1500 + 1000L * (i % 190), 0))
                .toList());
    assertThat(decoded.epochs()).filteredOn(epoch -> epoch.halfCycle(0)).hasSize(180);
    assertThat(decoded.lossesOfLock()).containsExactly(10, 190);
  }

  @Test
  void twoSignalsOnABandKeepTheirOwnLocks() {
    RtcmEncoder encoder = Streams.encoder(7);
    List<byte[]> frames = new ArrayList<>();
    for (int second = 0; second < 5; second++) {
      EpochBuilder epoch =
          Streams.add(new EpochBuilder(), "G05", "2L", 2.2e7, second == 2 ? Epoch.LOSS_OF_LOCK : 0);
      frames.add(
          encoder.encode(
              Streams.add(epoch, "G05", "2W", 2.2e7, 0)
                  .build(Streams.START.plusSeconds(second), 0)));
    }
    Decoded decoded = Decoded.of(frames);
    assertThat(decoded.lossesOfLock()).containsExactly(2);
    assertThat(decoded.epochs()).allMatch(epoch -> epoch.rowCount() == 2 && !epoch.lostLock(1));
  }

  @Test
  void aLegacyPhaseRolloverIsUndone() {
    double rolloverMeters = 1500 * Streams.L1.wavelengthMeters(0);
    List<byte[]> frames =
        IntStream.range(0, 80)
            .mapToObj(i -> Streams.legacy(i, 10.0 * i % rolloverMeters - 100, 127))
            .toList();
    Decoded decoded = Decoded.of(frames);
    List<Epoch> epochs = decoded.epochs();
    assertThat(epochs.get(79).phaseCycles(0) - epochs.get(0).phaseCycles(0))
        .isCloseTo(790 / Streams.L1.wavelengthMeters(0), within(0.01));
    assertThat(decoded.lossesOfLock()).isEmpty();
  }

  @Test
  void switchesOfFormatCostNeitherLockNorCycles() {
    double rolledMeters = -1500 * Streams.L1.wavelengthMeters(0) + 100;
    Epoch ahead =
        new EpochBuilder()
            .add(
                Streams.G05,
                Streams.L1,
                2.2e7,
                (2.2e7 + 100) / Streams.L1.wavelengthMeters(0),
                0,
                45,
                0)
            .build(Streams.START, 0);
    List<byte[]> frames =
        List.of(
            Streams.encoder(7).encode(ahead),
            Streams.legacy(1, rolledMeters, 127),
            Streams.shifted(Streams.encoder(4).encode(ahead), 2000),
            Streams.shifted(Streams.encoder(7).encode(ahead), 3000));
    Decoded decoded = Decoded.of(frames);
    assertThat(decoded.lossesOfLock()).isEmpty();
    assertThat(decoded.epochs())
        .hasSize(4)
        .allSatisfy(
            epoch ->
                assertThat(epoch.phaseCycles(0)).isCloseTo(ahead.phaseCycles(0), within(0.05)));
  }

  @Test
  void aLegacyPhaseWithAWholeCycleOffsetReplacesALostMsmWithoutAStep() {
    double apartMeters = 634 * Streams.L1.wavelengthMeters(0);
    List<byte[]> frames = new ArrayList<>();
    for (int second = 0; second < 5; second++) {
      frames.add(Streams.withMore(Streams.legacy(second, apartMeters, 127), true));
      frames.add(locked(second, 600_000, 0));
    }
    frames.remove(5);
    Decoded decoded = Decoded.of(frames);
    double first = decoded.epochs().get(0).phaseCycles(0);
    assertThat(decoded.epochs())
        .hasSize(5)
        .allMatch(epoch -> Math.abs(epoch.phaseCycles(0) - first) < 0.05);
    assertThat(decoded.lossesOfLock()).isEmpty();
  }

  @Test
  void aFormatSwitchWithAnUnexplainedPhaseStepIsFlagged() {
    assertThat(
            Decoded.of(List.of(Streams.legacy(0, 120, 127), locked(1, 600_000, 0))).lossesOfLock())
        .containsExactly(1);
  }
}
