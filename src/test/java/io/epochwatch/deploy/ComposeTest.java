package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Tests the Compose file and the Dockerfile without starting a container. */
class ComposeTest {
  private static JsonNode services;

  @BeforeAll
  static void resolveTheFile() throws Exception {
    services = Compose.services(Map.of());
  }

  @Test
  void nothingStartsWithoutAGrafanaPassword() throws Exception {
    Process compose = Compose.config(Map.of()).redirectErrorStream(true).start();

    assertThat(new String(compose.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("set it in docker/.env");
    assertThat(compose.waitFor()).isNotZero();
  }

  @Test
  void portsArePublishedOnLoopbackAlone() {
    assertThat(
            services.findValues("ports").stream().flatMap(ports -> Documents.texts(ports).stream()))
        .isNotEmpty()
        .allSatisfy(port -> assertThat(port).startsWith("127.0.0.1:"));
  }

  @Test
  void theBrokerHasADiskCapAndTheProcessorFinishesWhatItLeavesOpen() throws IOException {
    assertThat(Compose.container(services, "kafka").environment())
        .containsEntry("KAFKA_LOG_RETENTION_BYTES", "500000000")
        .containsKey("KAFKA_LOG_SEGMENT_BYTES");
    assertThat(Compose.container(services, "process").arguments()).contains("--settle");
  }

  /** 3.13 is the line with long-term support, which lasts until July 2027. */
  @Test
  void prometheusIsOfASupportedLine() {
    String tag = services.at("/prometheus/image").asText().replace("prom/prometheus:v", "");
    assertThat(ModuleDescriptor.Version.parse(tag))
        .isGreaterThanOrEqualTo(ModuleDescriptor.Version.parse("3.13"));
  }

  @Test
  void theImageAndTheUnitLeaveTheJvmOptionsToTheLauncher() {
    assertThat(Path.of("docker/Dockerfile"))
        .content()
        .contains("ENTRYPOINT [\"epochwatch\"]")
        .doesNotContain("-X");
    assertThat(Path.of("src/packaging/epochwatch.service"))
        .content()
        .contains("ExecStart=/usr/bin/epochwatch run")
        .doesNotContain("-X");
  }

  @Test
  void grafanaIsGivenItsDashboardsAndItsDataSource() throws IOException {
    Container grafana = Compose.container(services, "grafana");
    Map<String, String> files = grafana.files();
    JsonNode provider =
        Documents.YAML.readTree(files.get("/etc/grafana/provisioning/dashboards/epochwatch.yaml"));
    JsonNode source =
        Documents.YAML.readTree(files.get("/etc/grafana/provisioning/datasources/prometheus.yaml"));

    for (Dashboard dashboard : Dashboard.all()) {
      assertThat(files).containsKey(provider.findValue("path").asText() + "/" + dashboard.file());
    }
    assertThat(files)
        .containsKey(grafana.environment().get("GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH"));
    String address = source.findValue("url").asText().replace("http://prometheus:", "0.0.0.0:");
    assertThat(Compose.container(services, "prometheus").arguments())
        .contains("--web.listen-address=" + address);
  }

  @Test
  void theImageCopiesWhatExistsAndRunsAsTheUserThatKubernetesNames() throws IOException {
    List<String> lines = Files.readAllLines(Path.of("docker/Dockerfile"));
    List<String> context = Files.readAllLines(Path.of("docker/Dockerfile.dockerignore"));
    String user = Documents.read(Path.of("k8s/base/role.yaml")).findValue("runAsUser").asText();

    assertThat(lines).contains("USER " + user + ":" + user);
    assertThat(
            lines.stream()
                .filter(line -> line.matches("COPY [^-].*"))
                .map(line -> line.split(" ", -1)[1]))
        .isNotEmpty()
        .allSatisfy(
            source -> {
              assertThat(Path.of(source)).exists();
              assertThat(context).contains("!" + source);
            });
  }
}
