package io.epochwatch.kafka.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks that delta-coded epochs are small, come back exactly, and are refused when damaged. */
class EpochDeltaCodecTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"sept_polarx5_STR17_week_rollover", "trimble_netr9_STR24_dropped_packets"})
  void realEpochsComeBackEqualFromHalfOfTheBytes(String name) throws IOException {
    byte[] capture = Files.readAllBytes(SharedData.file("rtcm/" + name + ".rtcm3"));
    List<StationRecord> records = new ArrayList<>();
    new RtcmDecoder(WeekSource.fromStream(), LeapSeconds.BUILT_IN, records::add)
        .accept(ByteBuffer.wrap(capture), Epoch.NO_ARRIVAL);

    assertThat(shareOfBytesInARoundTrip(epochs(records))).isLessThan(0.5);
  }

  @Test
  void simulatedEpochsComeBackEqualFromHalfOfTheBytes() {
    assertThat(shareOfBytesInARoundTrip(simulated(200))).isLessThan(0.5);
  }

  @Test
  void epochsOfAnyLayoutAndAnyValuesComeBackEqual() {
    Random random = new Random(1);

    shareOfBytesInARoundTrip(Stream.generate(() -> randomEpoch(random)).limit(3_000).toList());
  }

  @Test
  void aCodecThatHasUnpackedPacksTheSameBytesAsTheWriter() {
    List<Epoch> epochs = simulated(20);
    EpochDeltaCodec writer = new EpochDeltaCodec();
    EpochDeltaCodec reader = new EpochDeltaCodec();
    epochs.subList(0, 10).forEach(epoch -> reader.unpack(writer.pack(epoch)));

    for (Epoch epoch : epochs.subList(10, 20)) {
      assertThat(reader.pack(epoch)).isEqualTo(writer.pack(epoch));
    }
  }

  @Test
  void aValueTooLargeForItsThousandthsIsNotTaken() {
    Epoch epoch =
        new EpochBuilder()
            .add(Satellite.parse("G01"), Signal.of(GnssSystem.GPS, "1C"), 2e7, -9e15, 0, 40, 0)
            .build(new GpsTime(0), 0);

    assertThat(EpochDeltaCodec.takes(epoch)).isFalse();
  }

  @Test
  void anEpochThatIsCutShortOrGoesOnIsRefused() {
    byte[] whole = new EpochDeltaCodec().pack(simulated(1).get(0));

    for (int length : new int[] {0, 10, whole.length / 2, whole.length - 1, whole.length + 1}) {
      assertThatThrownBy(() -> new EpochDeltaCodec().unpack(Arrays.copyOf(whole, length)))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining("damaged");
    }
  }

  /**
   * Asserts an exact round trip, and returns the packed size as a fraction of the Protobuf size.
   */
  private static double shareOfBytesInARoundTrip(List<Epoch> epochs) {
    EpochDeltaCodec writer = new EpochDeltaCodec();
    EpochDeltaCodec reader = new EpochDeltaCodec();
    double chainedBytes = 0;
    double recordBytes = 0;
    for (Epoch epoch : epochs) {
      assertThat(EpochDeltaCodec.takes(epoch)).isTrue();
      byte[] packed = writer.pack(epoch);
      assertThat(reader.unpack(packed)).isEqualTo(epoch);
      chainedBytes += packed.length;
      recordBytes += StationRecordSerde.toBytes(epoch).length;
    }
    return chainedBytes / recordBytes;
  }

  private static List<Epoch> simulated(int seconds) {
    List<StationRecord> records = new ArrayList<>();
    new SimulatedStation(Scenario.healthy(1, GpsTime.parse("2025-03-05T00:00:00")))
        .run(seconds, records::add);
    return epochs(records);
  }

  private static List<Epoch> epochs(List<StationRecord> records) {
    return records.stream().filter(Epoch.class::isInstance).map(Epoch.class::cast).toList();
  }

  /** Draws from so few satellites and signals that a layout often repeats. */
  private static Epoch randomEpoch(Random random) {
    EpochBuilder builder = new EpochBuilder();
    for (String name : List.of("G01", "G64", "R07", "C33")) {
      Satellite satellite = Satellite.parse(name);
      if (satellite.system() == GnssSystem.GLONASS) {
        builder.channel(satellite, List.of(Signal.NO_CHANNEL, -7, 127).get(random.nextInt(3)));
      }
      for (String code : List.of("1P", "2X")) {
        if (random.nextInt(4) > 0) {
          builder.add(
              satellite,
              Signal.of(satellite.system(), code),
              randomValue(random),
              randomValue(random),
              randomValue(random),
              randomValue(random),
              random.nextInt(8) == 0 ? random.nextInt(256) : 0);
        }
      }
    }
    return builder.build(new GpsTime(random.nextLong()), random.nextLong());
  }

  private static double randomValue(Random random) {
    return random.nextInt(12) == 0
        ? Double.NaN
        : random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-4, 13));
  }
}
