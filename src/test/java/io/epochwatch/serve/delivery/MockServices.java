package io.epochwatch.serve.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.epochwatch.config.MessageFormat;
import jakarta.mail.internet.MimeUtility;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Mocks of the chat services on one loopback port. Each answers 400 to a request that breaks the
 * service's documented rules, and otherwise records the text that the service would show.
 */
final class MockServices implements AutoCloseable {
  private static final Map<MessageFormat, String> PATHS =
      Map.of(
          MessageFormat.JSON, "/services/T01/B02/secret",
          MessageFormat.NTFY, "/my-topic",
          MessageFormat.TELEGRAM, "/bot12:AB-c/sendMessage?chat_id=-1001",
          MessageFormat.DISCORD, "/api/webhooks/12/secret",
          MessageFormat.TEAMS, "/workflows/a1/triggers/manual/paths/invoke?sig=secret",
          MessageFormat.GOOGLE_CHAT, "/v1/spaces/AA/messages?key=k&token=secret%3D");

  final List<String> shown = new CopyOnWriteArrayList<>();

  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  MockServices() throws IOException {
    for (MessageFormat format : MessageFormat.values()) {
      server.createContext(
          URI.create(PATHS.get(format)).getPath(),
          exchange -> {
            int status = format == MessageFormat.TEAMS ? 202 : 200;
            try {
              shown.add(read(format, exchange));
            } catch (AssertionError | IOException broken) {
              // A workflow in Teams accepts anything, and then shows nothing.
              status = format == MessageFormat.TEAMS ? 202 : 400;
            }
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
          });
    }
    server.start();
  }

  String url(MessageFormat format) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + PATHS.get(format);
  }

  private static String read(MessageFormat format, HttpExchange request) throws IOException {
    assertThat(request.getRequestMethod()).isEqualTo("POST");
    byte[] body = request.getRequestBody().readAllBytes();
    return switch (format) {
      case JSON -> text(json(request, body).path("text"), 40_000);
      case NTFY -> ntfy(request, body);
      case TELEGRAM -> telegram(json(request, body));
      case DISCORD -> discord(request, json(request, body));
      case TEAMS -> teams(json(request, body), body);
      case GOOGLE_CHAT -> googleChat(json(request, body), body);
    };
  }

  private static String ntfy(HttpExchange request, byte[] body) throws IOException {
    Headers headers = request.getRequestHeaders();
    assertThat(body).hasSizeBetween(1, 4_096);
    assertThat(headers.getFirst("Priority")).matches("[1-5]");
    assertThat(headers.getFirst("Title")).matches("[ -~]+");
    return "%s (priority %s, click %s)\n%s"
        .formatted(
            MimeUtility.decodeText(headers.getFirst("Title")),
            headers.getFirst("Priority"),
            headers.getFirst("Click"),
            new String(body, UTF_8));
  }

  private static String telegram(JsonNode json) {
    assertThat(json.path("chat_id").asText()).isEqualTo("-1001");
    assertThat(json.fieldNames())
        .toIterable()
        .isSubsetOf("chat_id", "text", "disable_notification", "link_preview_options");
    return text(json.path("text"), 4_096);
  }

  private static String discord(HttpExchange request, JsonNode json) {
    assertThat(request.getRequestURI().getQuery()).isEqualTo("wait=true");
    assertThat(json.at("/allowed_mentions/parse").toString()).isEqualTo("[]");
    return text(json.path("content"), 2_000);
  }

  private static String teams(JsonNode json, byte[] body) {
    JsonNode card = json.at("/attachments/0/content");
    assertThat(body).hasSizeLessThan(28_000);
    assertThat(json.path("type").asText()).isEqualTo("message");
    assertThat(json.at("/attachments/0/contentType").asText())
        .isEqualTo("application/vnd.microsoft.card.adaptive");
    assertThat(card.path("type").asText()).isEqualTo("AdaptiveCard");
    assertThat(card.path("version").asText()).matches("1\\.[0-5]");
    assertThat(card.path("body").findValuesAsText("type")).containsOnly("TextBlock");
    assertThat(card.path("actions").findValuesAsText("type")).isSubsetOf("Action.OpenUrl");
    return String.join("\n", card.findValuesAsText("text")) + "\n" + card.findValuesAsText("url");
  }

  private static String googleChat(JsonNode json, byte[] body) {
    assertThat(body).hasSizeLessThan(32_000);
    assertThat(json.fieldNames()).toIterable().isSubsetOf("text", "cardsV2", "thread");
    return text(json.path("text"), 32_000);
  }

  private static JsonNode json(HttpExchange request, byte[] body) throws IOException {
    assertThat(request.getRequestHeaders().getFirst("Content-Type")).startsWith("application/json");
    return new ObjectMapper().readTree(body);
  }

  private static String text(JsonNode field, int maxLength) {
    assertThat(field.textValue()).hasSizeBetween(1, maxLength);
    return field.textValue();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
