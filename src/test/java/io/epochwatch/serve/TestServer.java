package io.epochwatch.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.history.HistoryWire;
import io.epochwatch.kafka.silence.Silence;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.health.sky.SkyMap;
import io.epochwatch.serve.http.HttpServer;
import io.epochwatch.serve.http.HttpSettings;
import io.epochwatch.serve.metrics.Metrics;
import io.epochwatch.serve.network.Network;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Runs the serve role's HTTP server on a loopback port without Kafka. A test feeds it statuses and
 * events directly, and moves its clock.
 */
public final class TestServer implements AutoCloseable {
  public static final Instant START = Instant.parse("2026-03-01T12:00:00Z");

  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private volatile Instant now = START;
  public final AtomicBoolean ready = new AtomicBoolean(true);
  public final FakeProgress progress = new FakeProgress();
  final Probes probes = new Probes(progress::stalledPartitions);
  public final Network network = new Network(() -> now, progress);
  public final Metrics metrics;
  public final HttpServer server;

  public TestServer() {
    this(null, false);
  }

  public TestServer(String token, boolean perSatellite) {
    metrics = new Metrics(progress, network, perSatellite);
    probes.requireReady("the statuses", ready::get);
    server = Endpoints.withStations(HttpSettings.of("0", token), metrics, network, probes);

    network.history().importSummaries().finish();
  }

  public void pass(int seconds) {
    now = now.plusSeconds(seconds);
  }

  /** Gives each station a status of this moment. */
  public void feed(FakeStation... stations) {
    for (FakeStation station : stations) {
      StationStatus status = station.at(now);
      network.status(status.station(), status);
    }
  }

  /** Gives a station an entry for each of so many hours, by how many hours ago it began. */
  public void hours(String station, int count, BiFunction<Integer, Long, HourEntry> entries) {
    for (int ago = count; ago > 0; ago--) {
      HourEntry entry = entries.apply(ago, FakeHours.hoursBefore(now, ago));
      if (entry != null) {
        network.history().take(HistoryWire.key(station, entry), HistoryWire.toBytes(entry));
      }
    }
  }

  public void sky(String station, SkyMap picture) {
    network.history().take(HistoryWire.skyKey(station), HistoryWire.toBytes(picture));
  }

  /** Publishes an event of this moment. */
  public void event(String station, Function<GpsTime, Finding> finding) {
    Event event = new Event(station, now, finding.apply(new GpsTime(0)));
    assertThat(network.event(EventJson.toBytes(event))).isTrue();
  }

  /** Headers are names and values in turn. */
  public HttpResponse<String> get(String path, String... headers) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.url() + path));
    if (headers.length > 0) {
      request.headers(headers);
    }
    return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  public JsonNode json(String path) throws IOException {
    HttpResponse<String> response = get(path);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return new ObjectMapper().readTree(response.body());
  }

  /** A name as one segment of a path. */
  public static String segment(String name) {
    return URLEncoder.encode(name, UTF_8).replace("+", "%20");
  }

  @Override
  public void close() {
    server.close();
    metrics.close();
  }

  /** Silences a station from now on. */
  public void silence(String station, Duration length, String reason) {
    network.silences().put(new Silence(station, now, now.plus(length), reason));
  }
}
