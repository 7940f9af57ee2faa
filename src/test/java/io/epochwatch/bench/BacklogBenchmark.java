package io.epochwatch.bench;

import static org.awaitility.Awaitility.await;

import io.epochwatch.Monitor;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.sim.LiveMountpoint;
import io.epochwatch.sim.ReplayCaster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.utils.Utils;

/**
 * Measures how fast {@code run} catches up on a backlog: 300 s of 3,000 stations that are already
 * stored in its embedded broker.
 */
public final class BacklogBenchmark {
  private static final int STATIONS = 3000;
  private static final int SECONDS = 300;
  private static final GpsTime START = GpsTime.parse("2025-03-05T00:10:00");

  private BacklogBenchmark() {}

  public static void main(String[] args) throws Exception {
    Path directory = Files.createTempDirectory("backlog-benchmark");
    try {
      StoredEpochs.storeBacklog(directory.resolve("epochwatch-data"), START, SECONDS, STATIONS);
      workOff(directory);
    } finally {
      Utils.delete(directory.toFile());
    }
  }

  private static void workOff(Path directory) throws Exception {
    try (ReplayCaster caster = ReplayCaster.onLoopback(List.of(new LiveMountpoint("IDLE")));
        Monitor monitor = Monitor.launch(directory, "run", caster.url("IDLE"), "--kafka-port", 0);
        Admin admin = Admin.create(KafkaSettings.of(monitor.kafka()).client(Map.of()))) {
      long began = System.nanoTime();
      long records = StoredEpochs.ends(admin).values().stream().mapToLong(end -> end).sum();
      await()
          .forever()
          .pollInterval(Duration.ofMillis(250))
          .until(() -> committed(admin) >= records / 2);
      double firstHalfSeconds = (System.nanoTime() - began) / 1e9;
      await()
          .forever()
          .pollInterval(Duration.ofMillis(250))
          .until(() -> committed(admin) >= records);
      double seconds = (System.nanoTime() - began) / 1e9;
      LiveBenchmark.print(
          "backlog",
          "%d epochs committed in %.1f s from the processor's cold start: %.0f a second, and %.0f"
              + " in the second half",
          STATIONS * SECONDS,
          seconds,
          STATIONS * SECONDS / seconds,
          STATIONS * SECONDS / 2.0 / (seconds - firstHalfSeconds));
    }
  }

  private static long committed(Admin admin) throws Exception {
    var offsets =
        admin
            .listConsumerGroupOffsets(StreamsApplication.STATIONS.plainId())
            .partitionsToOffsetAndMetadata();
    return offsets.get().values().stream().mapToLong(OffsetAndMetadata::offset).sum();
  }
}
