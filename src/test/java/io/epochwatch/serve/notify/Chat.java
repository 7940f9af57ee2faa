package io.epochwatch.serve.notify;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** Receives notifications on loopback. It keeps its port while it plays dead. */
final class Chat implements AutoCloseable {
  static final String TOKEN = "s3cret-t0ken";

  /** As a status: the connection is closed with no answer. */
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

  Chat() throws IOException {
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

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/hooks/" + TOKEN;
  }

  /** Such as {@code StationDown firing}, in the order of arrival. */
  List<String> heard() {
    return posts.stream().map(Post::summary).toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
