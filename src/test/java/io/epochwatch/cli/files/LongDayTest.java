package io.epochwatch.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Tools;
import io.epochwatch.cli.Main;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests that {@code check} handles a whole day of 1 Hz data in a small heap, and prints how long it
 * took.
 */
@Tag("long")
class LongDayTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {8640, 86_400})
  void aDayAtOneHertzIsCheckedInASmallHeap(int epochs) throws IOException, InterruptedException {
    Path capture = folder.resolve("day.rtcm3");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(capture))) {
      SimulatedStream.record(
          Scenario.healthy(1, GpsTime.parse("2025-03-04T00:00:00")), epochs, out);
    }
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "check",
                capture.toString()));
    List<String> outputs = List.of("events", "json", "html", "xtr", "xml");
    outputs.forEach(output -> command.add("--" + output + "=" + folder.resolve(output)));

    long startNanos = System.nanoTime();
    Tools.run(new ProcessBuilder(command));
    System.out.printf(
        Locale.ROOT, "%d epochs in %.1f s%n", epochs, (System.nanoTime() - startNanos) / 1e9);

    assertThat(outputs).allSatisfy(output -> assertThat(folder.resolve(output)).isNotEmptyFile());
    assertThat(
            new ObjectMapper()
                .readTree(folder.resolve("json").toFile())
                .at("/stations/0/epochs")
                .asInt())
        .isEqualTo(epochs);
  }
}
