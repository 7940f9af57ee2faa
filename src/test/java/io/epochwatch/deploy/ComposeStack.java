package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.sim.DemoNetwork;
import io.epochwatch.sim.LiveNetwork;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Every service of the Compose file but Grafana, running on the demo network. */
final class ComposeStack implements AutoCloseable {
  static final Path DEMO = Path.of("docker/demo");
  static final List<String> ROLES = List.of("ingest", "process", "serve");

  final Webhook webhook = new Webhook();
  final LocalCluster cluster;
  final Relay relay;
  final Prometheus prometheus;

  private final JsonNode services;

  ComposeStack(Path folder, Path configDirectory) throws IOException, InterruptedException {
    services =
        Compose.services(
            Map.of(
                "ALERT_WEBHOOK_URL",
                webhook.url(),
                "EPOCHWATCH_CONFIG_DIR",
                configDirectory.toAbsolutePath().toString()));
    cluster = new LocalCluster(folder);
    relay = new Relay(cluster.port("caster", 2101));
    cluster.detour("caster:2101", relay.port());
    prometheus = new Prometheus(cluster.url("prometheus", 9090, "/"));
  }

  /** Returns when the health checks pass and Prometheus has seen epochs of all demo stations. */
  void up() throws IOException, InterruptedException {
    start("caster");
    upWithoutCaster(DemoNetwork.members(LiveNetwork.nextSecond()).size());
  }

  /** The same, for so many simulated stations of a caster that the test runs itself. */
  void upWithoutCaster(int stations) throws IOException, InterruptedException {
    for (String service : List.of("alertmanager", "prometheus", "kafka")) {
      start(service);
    }
    awaitHealthy("kafka");
    for (String role : ROLES) {
      start(role);
    }
    for (String role : ROLES) {
      awaitHealthy(role);
    }
    cluster.until(
        () ->
            assertThat(prometheus.now("gnss_epochs_total{station=~'SIM-.*'} > 3"))
                .hasSize(stations));
  }

  void start(String service) throws IOException, InterruptedException {
    cluster.start(Compose.container(services, service));
  }

  private void awaitHealthy(String service) throws IOException {
    Container container = Compose.container(services, service);
    List<String> check = Documents.texts(services.get(service).requiredAt("/healthcheck/test"));
    List<String> words = check.subList(1, check.size());
    cluster.until(
        () -> assertThat(cluster.succeeds(container, words)).as("%s is healthy", service).isTrue());
  }

  @Override
  public void close() throws IOException {
    cluster.close();
    relay.close();
    webhook.close();
  }
}
