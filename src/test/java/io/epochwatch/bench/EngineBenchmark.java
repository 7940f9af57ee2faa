package io.epochwatch.bench;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/**
 * JMH benchmarks of the time that one epoch takes in each stage: RTCM decoding, the engine, and
 * writing and reading a Kafka record. The input is a real MSM7 capture with 152 signals.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(EngineBenchmark.EPOCHS)
@Fork(1)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
public class EngineBenchmark {
  static final int EPOCHS = 1126;

  private final List<StationRecord> records = new ArrayList<>();
  private final List<byte[]> values = new ArrayList<>();
  private byte[] capture = new byte[0];

  @Setup
  public void read() throws IOException {
    capture = Files.readAllBytes(SharedData.file("rtcm/sept_polarx5_STR17_week_rollover.rtcm3"));
    decode(records::add);
    records.forEach(record -> values.add(StationRecordSerde.toBytes(record)));
  }

  @Benchmark
  public void decode(Blackhole sink) {
    decode(sink::consume);
  }

  private void decode(Consumer<StationRecord> out) {
    WeekSource week = WeekSource.onDate(LocalDate.of(2018, 7, 14));
    RtcmDecoder decoder = new RtcmDecoder(week, LeapSeconds.BUILT_IN, out);
    decoder.accept(ByteBuffer.wrap(capture), Epoch.NO_ARRIVAL);
    decoder.finish();
  }

  @Benchmark
  public void check(Blackhole sink) {
    records.forEach(new StationEngine("STR17", sink::consume)::accept);
  }

  @Benchmark
  public void decodeAndCheck(Blackhole sink) {
    decode(new StationEngine("STR17", sink::consume)::accept);
  }

  @Benchmark
  public void serialize(Blackhole sink) {
    records.forEach(record -> sink.consume(StationRecordSerde.toBytes(record)));
  }

  @Benchmark
  public void deserialize(Blackhole sink) {
    values.forEach(value -> sink.consume(StationRecordSerde.fromBytes(value)));
  }
}
