package io.epochwatch.bench;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.sim.LiveNetwork;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/**
 * Runs the {@link LiveBenchmark} while the monitor also writes every station's report of the
 * previous hour. Usage: {@code ReportsBenchmark STATIONS SECONDS LAUNCHER}.
 */
public final class ReportsBenchmark {
  private static final int HOUR_SECONDS = 3600;

  private ReportsBenchmark() {}

  public static void main(String[] args) throws Exception {
    int stations = Integer.parseInt(args[0]);
    Path directory = Files.createTempDirectory("reports-benchmark");
    try {
      Path own = Files.createDirectories(LiveBenchmark.folderOf(0, directory));
      GpsTime now = LiveNetwork.nextSecond();
      GpsTime hourBefore = now.plusSeconds(-now.secondOfDay() % HOUR_SECONDS - HOUR_SECONDS);
      StoredEpochs.storeProcessed(
          own.resolve("epochwatch-data"), hourBefore, HOUR_SECONDS, stations);
      Path config =
          Files.writeString(own.resolve("config.yaml"), "reports: {directory: out, period: hour}");
      new LiveBenchmark(stations, Integer.parseInt(args[1]), List.of("--config", config))
          .run(List.of(Path.of(args[2])), directory);
      try (Stream<Path> files = Files.walk(own.resolve("out"))) {
        long written = files.filter(file -> file.toString().endsWith(".xtr")).count();
        LiveBenchmark.print("reports", "%d written, for %d stations", written, stations);
      }
    } finally {
      Utils.delete(directory.toFile());
    }
  }
}
