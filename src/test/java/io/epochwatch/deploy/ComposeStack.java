package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Every service of the Compose file but Grafana, running on the demo network. */
final class ComposeStack implements AutoCloseable {
  static final List<String> ROLES = List.of("ingest", "process", "serve");

  final Webhook webhook = new Webhook();
  final LocalCluster cluster;
  final Relay relay;
  final Prometheus prometheus;

  private final JsonNode services;

  ComposeStack(Path folder) throws IOException, InterruptedException {
    services = Compose.services(webhook.url());
    cluster = new LocalCluster(folder);
    relay = new Relay(cluster.port("caster", 2101));
    cluster.detour("caster:2101", relay.port());
    prometheus = new Prometheus(cluster.url("prometheus", 9090, "/"));
  }

  /** Returns when the health checks pass. */
  void up() throws IOException, InterruptedException {
    for (String service : List.of("caster", "alertmanager", "prometheus", "kafka")) {
      start(service);
    }
    awaitHealthy("kafka");
    for (String role : ROLES) {
      start(role);
    }
    for (String role : ROLES) {
      awaitHealthy(role);
    }
  }

  void start(String service) throws IOException, InterruptedException {
    cluster.start(Compose.container(services, service));
  }

  /** The stations that deliver observations, once there are ten. */
  List<String> flowingStations() throws IOException, InterruptedException {
    String query = "gnss_stream_up == 1";
    cluster.until(() -> assertThat(prometheus.now(query)).hasSizeGreaterThanOrEqualTo(10));
    return prometheus.labels(query, "station");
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
