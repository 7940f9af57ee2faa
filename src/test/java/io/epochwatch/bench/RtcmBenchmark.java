package io.epochwatch.bench;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.WeekSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.concurrent.TimeUnit;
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

/** Time per epoch to decode a real MSM7 capture of 152 signals, other messages included. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class RtcmBenchmark {
  private static final int EPOCHS = 1126;

  private byte[] capture = new byte[0];

  @Setup
  public void read() throws IOException {
    capture = Files.readAllBytes(SharedData.file("rtcm/sept_polarx5_STR17_week_rollover.rtcm3"));
  }

  @Benchmark
  @OperationsPerInvocation(EPOCHS)
  public void decodeEpoch(Blackhole sink) {
    WeekSource week = WeekSource.onDate(LocalDate.of(2018, 7, 14));
    RtcmDecoder decoder = new RtcmDecoder(week, LeapSeconds.BUILT_IN, sink::consume);
    decoder.accept(ByteBuffer.wrap(capture), Epoch.NO_ARRIVAL);
    decoder.finish();
  }
}
