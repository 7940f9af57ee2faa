package io.epochwatch.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.serve.http.HttpServer;
import io.epochwatch.serve.http.HttpSettings;
import io.epochwatch.serve.metrics.Metrics;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Tests the probes, and which routes a process serves with and without the token. */
class EndpointsTest {
  @Test
  void theTokenGuardsAllDataButNotTheProbesOrThePage() {
    try (TestServer served = new TestServer("token", false)) {
      served.feed(new FakeStation("ESBC"));
      for (String path : List.of("/metrics", "/api/v1/stations", "/api/v1/stations/ESBC")) {
        assertThat(served.get(path).statusCode()).isEqualTo(401);
        assertThat(served.get(path, "Authorization", "Bearer token").body()).contains("ESBC");
      }
      for (String path :
          List.of("/healthz", "/readyz", "/", "/assets/main.js", "/assets/uplot.js")) {
        assertThat(served.get(path).statusCode()).as(path).isEqualTo(200);
      }
    }
  }

  @Test
  void aProcessThatIsCatchingUpIsAliveButNotReady() {
    try (TestServer served = new TestServer()) {
      served.ready.set(false);

      assertThat(served.get("/healthz").statusCode()).isEqualTo(200);
      assertThat(served.get("/readyz").statusCode()).isEqualTo(503);
    }
  }

  @Test
  void theProbesNameWhatIsWrong() {
    try (TestServer served = new TestServer()) {
      served.progress.stalls = List.of("gnss.status-1 has stood still");
      assertThat(served.get("/healthz").body()).isEqualTo("alive\ngnss.status-1 has stood still\n");

      served.probes.requireAlive("the reader of statuses", () -> false);
      served.ready.set(false);

      assertThat(served.get("/healthz").statusCode()).isEqualTo(503);
      assertThat(served.get("/healthz").body())
          .startsWith("not alive\nthe reader of statuses has stopped\n");
      assertThat(served.get("/readyz").body())
          .isEqualTo("not ready\nwaiting for the statuses\ngnss.status-1 has stood still\n");
    }
  }

  @Test
  void noStationIsScrapedUntilAllAreThere() {
    try (TestServer served = new TestServer()) {
      served.progress.hasReadStatuses = false;
      served.feed(new FakeStation("ESBC"));
      assertThat(served.get("/metrics").body())
          .contains("epochwatch_build_info")
          .doesNotContain("gnss_");

      served.progress.hasReadStatuses = true;

      assertThat(served.get("/metrics").body()).contains("gnss_station_health{station=\"ESBC\"}");
    }
  }

  @Test
  void nothingOnTheClassPathButThePageIsServed() {
    try (TestServer served = new TestServer()) {
      for (String name :
          List.of("..%2Fweb%2Fmain.js", "..%2Fschema%2Fevent.schema.json", "none.js", "")) {
        assertThat(served.get("/assets/" + name).statusCode()).as(name).isEqualTo(404);
      }
      assertThat(served.get("/").headers().firstValue("content-security-policy").orElseThrow())
          .contains("default-src 'none'; script-src 'self';");
    }
  }

  @Test
  void aRoleWithoutStationsHasMetricsAndNoApi() throws IOException {
    try (Metrics metrics = new Metrics(new FakeProgress());
        HttpServer server =
            Endpoints.withoutStations(HttpSettings.of("0", null), metrics, new Probes(List::of));
        InputStream scrape = URI.create(server.url() + "/metrics").toURL().openStream()) {
      assertThat(new String(scrape.readAllBytes(), UTF_8))
          .contains("epochwatch_build_info")
          .doesNotContain("gnss_");
      assertThatThrownBy(() -> URI.create(server.url() + "/api/v1/stations").toURL().openStream())
          .isInstanceOf(FileNotFoundException.class);
    }
  }
}
