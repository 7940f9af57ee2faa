package io.epochwatch.anubis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Cli;
import io.epochwatch.Monitor;
import io.epochwatch.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests that the periodic reports of a running monitor equal those that {@code check} writes from
 * the same data.
 */
class LiveReportsTest {
  private static final String STATION = "sept_polarx5_STR17_week_rollover";
  private static final String MIDNIGHT = "2018-07-15";

  @TempDir Path folder;

  @Test
  void theReportsOfALiveRunEqualThoseOfCheckAndAreCompleteAfterARestart() throws Exception {
    Path capture = SharedData.file("rtcm/" + STATION + ".rtcm3");
    Files.writeString(folder.resolve("c.yaml"), "reports: {directory: reports, period: hour}\n");
    Path reports = folder.resolve("reports/" + STATION);
    Path firstHour = reports.resolve(STATION + "_20181952300_01H.xtr");
    Path secondHour = reports.resolve(STATION + "_20181960000_01H.xtr");
    Object[] arguments = {capture, "--config", "c.yaml", "--speed", 1000};
    String whole = Cli.run("check", capture, "--xtr", "-").out();
    String beforeMidnight = Cli.run("check", capture, "--to", MIDNIGHT, "--xtr", "-").out();
    assertThat(whole).contains("=GPSSUM", "=XYZGPS", "=GPSM1C", " GPSHLT");

    try (Monitor monitor = Monitor.run(folder, arguments)) {
      String kafka = monitor.kafka();
      await()
          .atMost(Monitor.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .until(() -> Files.exists(firstHour));
      await()
          .atMost(Monitor.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(Cli.run("report", STATION, "--kafka", kafka, "--xtr", "-").out())
                      .isEqualTo(whole));
      assertThat(firstHour).hasContent(beforeMidnight);
      assertThat(
              Cli.run("report", STATION, "--kafka", kafka, "--to", MIDNIGHT, "--json", "-").out())
          .contains(STATION);
      assertThat(Cli.run("report", "NONE", "--kafka", kafka).err())
          .contains("no epochs are stored");
      assertThat(Cli.run("report", STATION, "--kafka", kafka, "--from", "2020-01-01").err())
          .contains("lies between --from and --to");
    }
    Files.delete(firstHour);
    Files.deleteIfExists(secondHour);

    try (Monitor monitor = Monitor.run(folder, arguments)) {
      monitor.kafka();
      await()
          .atMost(Monitor.PATIENCE)
          .untilAsserted(() -> assertThat(firstHour).hasContent(beforeMidnight));
      await().atMost(Monitor.PATIENCE).until(() -> Files.exists(secondHour));
    }
    String expected = Cli.run("check", capture, "--from", MIDNIGHT, "--xtr", "-").out();
    assertThat(secondHour).hasContent(expected);
    assertThat(Anubis.xml(reports.resolve(STATION + "_20181952300_01H.xml")).getAttribute("gml:id"))
        .endsWith("_20180714T235959");
  }
}
