package io.epochwatch.kafka.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.proto.Wire;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;

class StationRecordSerdeTest {
  @Test
  void everyRecordOfRealCapturesComesBackEqualAndSmall() throws IOException {
    for (String name :
        List.of("sept_polarx5_STR17_week_rollover", "trimble_netr9_STR24_dropped_packets")) {
      byte[] capture = Files.readAllBytes(SharedData.file("rtcm/" + name + ".rtcm3"));
      List<StationRecord> records = new ArrayList<>();
      new RtcmDecoder(WeekSource.fromStream(), LeapSeconds.BUILT_IN, records::add)
          .accept(ByteBuffer.wrap(capture), Epoch.NO_ARRIVAL);
      long bytes = 0;
      for (StationRecord record : records) {
        byte[] value = StationRecordSerde.toBytes(record);
        assertThat(StationRecordSerde.fromBytes(value)).isEqualTo(record);
        bytes += value.length;
      }
      assertThat(records).hasSizeGreaterThan(1000);
      assertThat((double) bytes / capture.length).as(name).isLessThan(1.5);
    }
  }

  @Test
  void protobufReadsAnEpochByThePublishedSchema() throws IOException {
    Epoch epoch =
        new EpochBuilder()
            .channel(Satellite.parse("R02"), -4)
            .add(
                Satellite.parse("G05"),
                Signal.of(GnssSystem.GPS, "1C"),
                2e7,
                Double.NaN,
                -1.5,
                45.25,
                0)
            .add(
                Satellite.parse("R02"),
                Signal.of(GnssSystem.GLONASS, "2C"),
                1.9e7,
                Double.NaN,
                2,
                40,
                1)
            .build(new GpsTime(123), 456);
    byte[] value = StationRecordSerde.toBytes(epoch);

    Wire.StationRecord record = Wire.StationRecord.parseFrom(value);
    assertThat(record.toByteArray()).isEqualTo(value);
    assertThat(record.getEpoch().getSatelliteStepsList()).containsExactly(4, 125);
    assertThat(record.getEpoch().getGlonassChannelsList()).containsExactly(-4);
    assertThat(record.getEpoch().getFlagsList()).containsExactly(2, 18);
    assertThat(record.getEpoch().getCodeList()).containsExactly(20_000_000_000L, -1_000_000_000L);
    assertThat(record.getEpoch().getCn0List()).containsExactly(45_250L, -5_250L);
  }

  @Test
  void damageGivesARecordOrARefusalAndNothingElse() {
    List<StationRecord> records = new ArrayList<>();
    new SimulatedStation(Scenario.healthy(1, GpsTime.parse("2025-03-05T00:00:00")))
        .run(40, records::add);
    Random random = new Random(1);
    int refusals = 0;
    for (int trial = 0; trial < 5_000; trial++) {
      byte[] value = StationRecordSerde.toBytes(records.get(random.nextInt(records.size())));
      value[random.nextInt(Math.min(value.length, 200))] = (byte) random.nextInt();
      try {
        StationRecordSerde.fromBytes(value);
      } catch (SerializationException refusal) {
        refusals++;
      }
    }
    assertThat(refusals).isPositive();
  }
}
