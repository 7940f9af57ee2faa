package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.Satellite;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks single fields of observation messages: signal ids, invalid markers and GLONASS channels.
 */
class FieldsTest {
  private static byte[] one(int level, String satellite, String code) {
    return Streams.encoder(level)
        .encode(Streams.add(new EpochBuilder(), satellite, code, 2.2e7, 0).build(Streams.START, 0));
  }

  private static Epoch decode(byte[] frame) {
    return Decoded.of(List.of(frame)).epochs().get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "C63, 31, 1P",
    "C63, 23, 5P",
    "C63, 25, 7D",
    "G32, 31, 1L",
    "R09, 18, 3X",
    "J04, 3, 1E",
    "I10, 22, 5A",
    "I10, 8, 9A",
    "S58, 23, 5Q",
    "E36, 8, 6C"
  })
  void newSignalsAndHighNumbersAreDecoded(String satellite, int id, String code) {
    byte[] frame = one(7, satellite, code);
    assertThat(Streams.field(frame, 137, 32)).isEqualTo(1L << (32 - id));
    Epoch epoch = decode(frame);
    assertThat(epoch.satellite(0)).isSameAs(Satellite.parse(satellite));
    assertThat(epoch.signal(0).code()).isEqualTo(code);
    assertThat(epoch.codeMeters(0)).isEqualTo(2.2e7);
  }

  @Test
  void aReservedSignalIsCountedAndItsNeighboursKept() {
    EpochBuilder builder =
        Streams.add(
            Streams.add(new EpochBuilder(), "G05", "1C", 2.2e7, 0), "G05", "2W", 2.2e7 + 3, 0);
    byte[] frame = Streams.encoder(7).encode(builder.build(Streams.START, 0));
    Decoded decoded = Decoded.of(List.of(Streams.with(frame, 137, 2, 0b10)));
    assertThat(ObservationValues.of(decoded.epochs())).hasSize(4).containsValue(2.2e7 + 3);
    assertThat(decoded.counts().unknownSignals()).isOne();
  }

  @ParameterizedTest
  @CsvSource({
    "7, 170, 8, 255, DS",
    "7, 192, 14, 8192, CLS",
    "7, 206, 20, 524288, LDS",
    "7, 226, 24, 8388608, CDS",
    "7, 261, 10, 0, CLD",
    "7, 271, 15, 16384, CLS",
    "4, 170, 8, 255, S",
    "4, 188, 15, 16384, LS",
    "4, 203, 22, 2097152, CS",
    "4, 230, 6, 0, CL"
  })
  void anInvalidMarkerInAnMsmIsAnAbsentValue(
      int level, int bit, int bits, long marker, String left) {
    assertThat(kinds(Streams.with(one(level, "G05", "1C"), bit, bits, marker))).isEqualTo(left);
  }

  @Test
  void anInvalidMarkerInALegacyMessageIsAnAbsentValue() {
    assertThat(kinds(Streams.legacy(0, 1, 127))).isEqualTo("CLS");
    assertThat(kinds(Streams.legacy(0, Double.NaN, 127))).isEqualTo("CS");
    assertThat(kinds(Streams.with(Streams.legacy(0, 1, 127), 71, 24, 0x80000))).isEqualTo("S");
    assertThat(kinds(Streams.with(Streams.legacy(0, 1, 127), 130, 8, 0))).isEqualTo("CL");
  }

  private static String kinds(byte[] frame) {
    return ObservationValues.of(List.of(decode(frame))).keySet().stream()
        .map(key -> String.valueOf(key.kind()))
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void rangesModuloAMillisecondGiveEpochsWithoutValuesAndANotice(int level) {
    Decoded decoded = Decoded.of(Streams.at(Streams.encoder(level), Streams.START, 0, 1, 5));
    assertThat(decoded.seconds()).containsExactly(0.0, 1.0, 5.0);
    assertThat(decoded.epochs()).allMatch(epoch -> epoch.satelliteCount() == Streams.ROWS);
    assertThat(ObservationValues.of(decoded.epochs())).isEmpty();
    assertThat(decoded.counts().notices()).singleElement().asString().contains("modulo 1 ms");
  }

  @ParameterizedTest
  @ValueSource(ints = {1020, 1012, 1087})
  void glonassMsm6HasNoPhaseUntilAnotherMessageGivesTheChannel(int channelType) {
    List<byte[]> frames = Streams.frames(Capture.USCL.bytes());
    byte[] msm6 =
        frames.stream().filter(frame -> Streams.type(frame) == 1086).findFirst().orElseThrow();
    Decoded decoded = new Decoded(Streams.WEEK).feed(Streams.shifted(msm6, -1000));
    decoded.decoder.flush();
    assertThat(ObservationValues.of(decoded.epochs()).keySet())
        .extracting(ObservationValues.Key::kind)
        .containsOnly('C', 'S');
    assertThat(decoded.counts().notices()).singleElement().asString().contains("GLONASS phase");

    frames.removeIf(frame -> Streams.type(frame) != channelType);
    List<Epoch> epochs =
        decoded.feed(frames.get(0)).feed(Streams.shifted(msm6, 1000)).finish().epochs();
    assertThat(ObservationValues.of(epochs.subList(epochs.size() - 1, epochs.size())).keySet())
        .anyMatch(key -> key.kind() == 'L');
  }

  @ParameterizedTest
  @CsvSource({"4, 5", "7, -3"})
  void anAssumedChannelHoldsUnlessTheStreamGivesOne(int level, int channel) {
    Decoded decoded = new Decoded(Streams.WEEK);
    decoded.decoder.assumeChannel(Satellite.parse("R07"), 5);
    assertThat(decoded.feed(one(level, "R07", "1C")).finish().epochs().get(0).channel(0))
        .isEqualTo(channel);
    assertThat(decoded.counts().notices()).isEmpty();
  }
}
