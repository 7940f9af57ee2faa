package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.SharedData;
import io.epochwatch.Tools;
import io.epochwatch.kafka.broker.KraftNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks recovery from stored data directories of format 1, in which a kill during a commit left a
 * transaction hanging.
 */
class StuckDirectoryTest {
  private static final int STARTS = FaultSuite.size(1, 10);

  @TempDir Path directory;

  @Test
  void oneThatWasKilledInACommitGoesOnWithEveryEpoch() throws Exception {
    assertRecovers("killed-in-commit");
  }

  @Test
  @Tag("long")
  void oneThatHasHungSinceGoesOnWithEveryEpoch() throws Exception {
    assertRecovers("hung-in-commit");
  }

  /**
   * A plain broker, such as the one in the Compose file, does not repair transactions by itself.
   */
  @Test
  @Tag("long")
  void onAPlainBrokerAProcessorNamesTheStallAndOneThatMaySettleEndsIt() throws Exception {
    int port = Tools.freePort();
    String servers = "localhost:" + port;
    KraftNode node = BrokerCluster.onEmbeddedData(unpack("hung-in-commit", "plain"), port);
    try (node) {
      try (Monitor process = Monitor.start(directory, "process", "--kafka", servers)) {
        String stall = "changelog-\\d has stood still at offset \\d+ for \\d+ s: ";
        process.awaitOutput(Pattern.compile(stall + "an open transaction"));
        process.awaitOutput(
            Pattern.compile(stall + "the state cannot be restored|no processor takes"));
        FaultSuite.awaitLong()
            .untilAsserted(
                () ->
                    assertThat(process.get("/readyz"))
                        .startsWith("not ready")
                        .containsPattern(stall));
        assertThat(process.get("/healthz")).containsPattern(stall);
        assertThat(process.metric("epochwatch_partition_stalled_seconds{kind=\"transaction\""))
            .isGreaterThanOrEqualTo(30);
        assertThat(process.stop()).isZero();
      }
      try (Monitor process = Monitor.start(directory, "process", "--kafka", servers, "--settle")) {
        assertThat(process.awaitReady().output())
            .contains("committed, as its coordinator had decided");
        FaultSuite.assertEveryEpochCountsOnce(new Committed(servers));
      }
    }
  }

  private void assertRecovers(String name) throws Exception {
    double slowestSeconds = 0;
    for (int start = 0; start < STARTS; start++) {
      Path data = unpack(name, name + start);
      long began = System.nanoTime();
      try (Monitor demo = Monitor.start(directory, "demo", "--data-dir", data, "--kafka-port", 0)) {
        demo.awaitReady();
        double seconds = (System.nanoTime() - began) / 1e9;
        slowestSeconds = Math.max(slowestSeconds, seconds);
        Committed committed = new Committed(demo.kafka());
        FaultSuite.assertEveryEpochCountsOnce(committed);
        Map<String, List<String>> events = committed.events();
        assertThat(events.values().stream().flatMap(List::stream)).doesNotHaveDuplicates();
        assertThat(demo.output()).doesNotContain("may be repeated", "dead letters");
        FaultSuite.measured(
            "%s: ready in %.1f s  at a load of %.1f; markers %s",
            name,
            seconds,
            FaultSuite.load(),
            demo.output().contains("left a transaction open")
                ? "written here"
                : "written by Kafka");
      }
    }
    FaultSuite.measured("%s: %d starts, the slowest %.1f s", name, STARTS, slowestSeconds);
  }

  private Path unpack(String name, String folder) throws Exception {
    Path data = Files.createDirectory(directory.resolve(folder));
    Tools.run("tar", "xzf", SharedData.caseFile("kafka/" + name + ".tar.gz"), "-C", data);
    return data;
  }
}
