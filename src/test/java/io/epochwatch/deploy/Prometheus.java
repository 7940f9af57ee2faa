package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Asks a running Prometheus. */
record Prometheus(URI base) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** The body of an answer, which must have status 200. */
  static String get(HttpRequest.Builder request) throws IOException, InterruptedException {
    var response =
        CLIENT.send(
            request.timeout(Duration.ofSeconds(30)).build(), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as("%s: %s", response.uri(), response.body()).isEqualTo(200);
    return response.body();
  }

  List<JsonNode> now(String query) throws IOException, InterruptedException {
    return api("query?query=" + encode(query)).path("result").valueStream().toList();
  }

  List<JsonNode> lastMinutes(String query) throws IOException, InterruptedException {
    long end = Instant.now().getEpochSecond();
    String span = "&step=5&start=" + (end - 600) + "&end=" + end;
    return api("query_range?query=" + encode(query) + span).path("result").valueStream().toList();
  }

  /** One label of each series that the query returns now. */
  List<String> labels(String query, String label) throws IOException, InterruptedException {
    return now(query).stream()
        .map(series -> series.at("/metric/" + label).asText())
        .distinct()
        .sorted()
        .toList();
  }

  JsonNode api(String request) throws IOException, InterruptedException {
    String body = get(HttpRequest.newBuilder(base.resolve("/api/v1/" + request)));
    return new ObjectMapper().readTree(body).required("data");
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }
}
