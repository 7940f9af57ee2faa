package io.epochwatch.serve.notify;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import io.epochwatch.config.Destination;
import io.epochwatch.config.Endpoint;
import io.epochwatch.config.MessageFormat;
import io.epochwatch.config.ServiceAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A webhook on loopback that records the notifications posted to it. A test can make it fail or
 * drop connections, and it keeps its port meanwhile.
 */
final class FakeWebhook implements AutoCloseable {
  static final String TOKEN = "s3cret-t0ken";

  /** A value of {@link #status} that closes the connection without an answer. */
  static final int DEAD = 0;

  record Post(Instant time, Headers headers, JsonNode json) {
    String summary() {
      return json.get("alert").asText() + " " + json.get("state").asText();
    }
  }

  final List<Post> posts = new CopyOnWriteArrayList<>();
  volatile int status = 200;
  volatile Map<String, String> answerHeaders = Map.of();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  FakeWebhook() throws IOException {
    server.createContext(
        "/hooks/" + TOKEN,
        exchange -> {
          JsonNode json = new ObjectMapper().readTree(exchange.getRequestBody());
          int answer = status;
          if (answer / 100 == 2) {
            posts.add(new Post(Instant.now(), exchange.getRequestHeaders(), json));
          }
          if (answer != DEAD) {
            answerHeaders.forEach(exchange.getResponseHeaders()::add);
            exchange.sendResponseHeaders(answer, -1);
          }
          exchange.close();
        });
    server.start();
  }

  static Destination destination(String url) {
    return new Destination.Webhook(
        new Endpoint(ServiceAddress.parse(url, List.of("http")), null, null),
        MessageFormat.JSON,
        null);
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/hooks/" + TOKEN;
  }

  /** Such as {@code StationDown firing}, in the order of arrival. */
  List<String> delivered() {
    return posts.stream().map(Post::summary).toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
