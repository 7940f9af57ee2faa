package io.epochwatch.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Receives Alertmanager's notifications on loopback. */
final class Webhook implements AutoCloseable {
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private final List<JsonNode> alerts = new CopyOnWriteArrayList<>();

  Webhook() throws IOException {
    server.createContext(
        "/hook",
        exchange -> {
          new ObjectMapper()
              .readTree(exchange.getRequestBody())
              .path("alerts")
              .forEach(alerts::add);
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/hook?a=1&b=2";
  }

  /** The alerts received so far with this name and status, {@code firing} or {@code resolved}. */
  List<JsonNode> received(String name, String status) {
    return alerts.stream()
        .filter(alert -> alert.at("/labels/alertname").asText().equals(name))
        .filter(alert -> alert.path("status").asText().equals(status))
        .toList();
  }

  List<String> stations(String name, String status) {
    return received(name, status).stream()
        .map(alert -> alert.at("/labels/station").asText())
        .toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
