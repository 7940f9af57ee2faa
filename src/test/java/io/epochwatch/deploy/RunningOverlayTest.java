package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the pods of the Kubernetes demo overlay as plain processes, and tests their probes and
 * metrics.
 */
@Tag("long")
class RunningOverlayTest {
  private static final String TOKEN = "of-the-test";

  @Test
  void thePodsPassTheirProbesAndServeStationsToTheServiceMonitorsToken(@TempDir Path folder)
      throws Exception {
    Overlay overlay = Overlay.render("k8s/overlays/demo");
    JsonNode key =
        overlay
            .named("epochwatch", "ServiceMonitor")
            .requiredAt("/spec/endpoints/0/authorization/credentials");
    var secrets = Map.of(key.path("name").asText(), Map.of(key.path("key").asText(), TOKEN));
    List<String> roles = List.of("epochwatch-ingest", "epochwatch-process", "epochwatch-serve");
    try (LocalCluster cluster = new LocalCluster(folder)) {
      cluster.start(overlay.container("caster", secrets));
      cluster.start(overlay.container("kafka", secrets));
      cluster.until(
          () -> new Socket(InetAddress.getLoopbackAddress(), cluster.port("kafka", 9092)).close());
      for (String role : roles) {
        cluster.start(overlay.container(role, secrets));
      }

      for (String role : roles) {
        JsonNode container =
            Overlay.mainContainer(overlay.named(role, "Deployment", "StatefulSet"));
        int port = container.requiredAt("/ports/0/containerPort").asInt();
        for (String probe : List.of("startupProbe", "livenessProbe", "readinessProbe")) {
          URI url = cluster.url(role, port, container.required(probe).at("/httpGet/path").asText());
          cluster.until(() -> Prometheus.get(HttpRequest.newBuilder(url)));
        }
        var anonymous = HttpRequest.newBuilder(cluster.url(role, port, "/metrics"));
        assertThatThrownBy(() -> Prometheus.get(anonymous)).hasMessageContaining("401");
      }
      var scrape =
          HttpRequest.newBuilder(cluster.url("epochwatch-serve", 8101, "/metrics"))
              .header("Authorization", "Bearer " + TOKEN);
      cluster.until(
          () ->
              assertThat(Prometheus.get(scrape)).containsPattern("gnss_epochs_total\\{.*} [1-9]"));
    }
  }
}
