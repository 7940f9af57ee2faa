package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.epoch.WeekSource;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks that frames are grouped into whole epochs, and that each epoch is emitted without delay.
 */
class AssemblyTest {
  private static final double[] THIRTY = Streams.steps(30, 1);

  /** The epochs that are out once the last frame is in, with no flush. */
  private static List<Epoch> epochsWithoutFlush(List<byte[]> frames) {
    return new Decoded(Streams.WEEK).feed(Streams.join(frames)).epochs();
  }

  @Test
  void everyEpochAfterTheFirstIsEmittedWithItsLastFrame() {
    assertThat(epochsWithoutFlush(Streams.at(0, 1))).hasSize(2);
    assertThat(epochsWithoutFlush(Streams.at(0, 1).subList(0, 7))).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aConstantMultipleMessageBitStillGivesWholeEpochs(boolean bit) {
    List<byte[]> frames = Streams.at(THIRTY);
    frames.replaceAll(frame -> Streams.withMore(frame, bit));
    assertThat(epochsWithoutFlush(frames)).isEqualTo(Decoded.of(Streams.at(THIRTY)).epochs());
  }

  @Test
  void aMultipleMessageBitClearedTwicePerEpochStillGivesWholeEpochs() {
    List<byte[]> frames = Streams.at(THIRTY);
    frames.replaceAll(
        frame -> Streams.type(frame) == 1097 ? Streams.withMore(frame, false) : frame);
    assertThat(epochsWithoutFlush(frames)).isEqualTo(Decoded.of(Streams.at(THIRTY)).epochs());
  }

  @Test
  void anEpochThatLostItsLastFrameGoesOutWithTheRest() {
    List<byte[]> frames = Streams.at(0, 1, 2, 3);
    frames.remove(11);
    assertThat(epochsWithoutFlush(frames)).extracting(Epoch::rowCount).containsExactly(4, 4, 3, 4);
  }

  @Test
  void aSystemOfOver64CellsIsSplitAndMerged() {
    EpochBuilder builder = new EpochBuilder();
    for (int number = 34; number <= 63; number++) {
      for (String code : List.of("1P", "2I", "5P", "6I", "7D")) {
        Streams.add(builder, "C" + number, code, 2.2e7 + number, 0);
      }
    }
    Epoch sent = builder.build(Streams.START, Epoch.NO_ARRIVAL);
    List<byte[]> frames = Streams.frames(Streams.encoder(7).encode(sent));
    assertThat(frames).hasSize(3);
    List<Epoch> received = Decoded.of(frames).epochs();
    assertThat(received).extracting(Epoch::rowCount).containsExactly(150);
    assertThat(
            ObservationValues.differences(
                ObservationValues.of(List.of(sent)), ObservationValues.of(received), 0.0011))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"4, 7", "7, 4"})
  void ofTwoFormatsForOneEpochTheRicherWins(int first, int second) {
    List<byte[]> frames = new ArrayList<>();
    for (double time : THIRTY) {
      frames.addAll(Streams.at(Streams.encoder(first), Streams.START, time));
      frames.addAll(Streams.at(Streams.encoder(second), Streams.START, time));
    }
    assertThat(epochsWithoutFlush(frames)).isEqualTo(Decoded.of(Streams.at(THIRTY)).epochs());
  }

  @Test
  void anEpochIsStampedWithTheArrivalOfItsOwnLastFrame() {
    Decoded live = new Decoded(WeekSource.fromArrival());
    long start = LeapSeconds.BUILT_IN.toUtc(Streams.START).toEpochMilli();
    List<byte[]> frames = Streams.at(0, 1);
    for (int i = 0; i < frames.size(); i++) {
      live.decoder.accept(ByteBuffer.wrap(frames.get(i)), start + 250L * i);
    }
    assertThat(live.epochs())
        .extracting(Epoch::arrivalMillis)
        .containsExactly(start + 750, start + 1750);
  }

  @Test
  void aReceiverThatLosesEverySatelliteStillGivesEpochs() {
    List<byte[]> frames = Streams.at(0, 1);
    frames.add(
        Streams.encoder(7).encode(new EpochBuilder().build(Streams.START.plusSeconds(2), 0)));
    Decoded decoded = Decoded.of(frames);
    assertThat(decoded.epochs()).extracting(Epoch::rowCount).containsExactly(4, 4, 0);
    assertThat(decoded.counts().notices()).singleElement().asString().contains("no satellites");
  }
}
