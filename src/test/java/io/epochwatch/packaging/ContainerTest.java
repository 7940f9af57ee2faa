package io.epochwatch.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the image, the Compose file, the Debian package and the archive in Podman. The steps are in
 * the scripts of {@code src/test/containers}. They need root, and the files that {@code mvn
 * package} builds.
 */
@Tag("long")
class ContainerTest {
  private static final String SCRIPTS = "src/test/containers/";

  @ParameterizedTest
  @ValueSource(strings = {"image", "compose", "packages"})
  void theScriptPasses(String script, @TempDir Path folder) throws Exception {
    List.of("podman", "mmdebstrap", "docker-compose", "prometheus", "curl").forEach(Tools::find);
    Path capture = SharedData.file("rtcm/sept_polarx5_STR17_week_rollover.rtcm3").toAbsolutePath();
    assertThat(Path.of("target/epochwatch.jar")).as("run mvn package first").exists();

    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(SCRIPTS + "with-podman", SCRIPTS + script, capture.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();

    int status = process.waitFor();
    assertThat(status).as(Files.readString(log)).isZero();
  }
}
