package io.epochwatch.serve.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epochwatch.config.Destination;
import io.epochwatch.config.Endpoint;
import io.epochwatch.config.MessageFormat;
import io.epochwatch.config.ServiceAddress;
import io.epochwatch.config.Severity;
import io.epochwatch.text.Text;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Posts messages to a webhook, in the shape that its {@link MessageFormat} demands.
 * docs/reference/notifications.md lists the shapes and the services' limits.
 */
final class WebhookChannel implements Channel {
  /** ntfy turns a message of more than 4,096 bytes into a file. A char takes at most 3 in UTF-8. */
  private static final int NTFY_LENGTH = 4_096 / 3;

  private static final int DISCORD_LENGTH = 2_000;

  /** Discord's message flag that keeps it from showing a preview of the link. */
  private static final int SUPPRESS_EMBEDS = 4;

  private final MessageFormat format;
  private final ServiceAddress address;
  private final EndpointClient client;

  WebhookChannel(Destination.Webhook webhook) {
    Endpoint endpoint = webhook.endpoint();
    format = webhook.format();
    // Without wait=true, Discord also reports success for a message that it has not saved.
    address =
        format == MessageFormat.DISCORD
            ? endpoint.address().withDefaultParameter("wait", "true")
            : endpoint.address();
    client = new EndpointClient(new Endpoint(address, endpoint.proxy(), endpoint.caFile()));
  }

  @Override
  public @Nullable DeliveryFailure send(Message message) throws InterruptedException {
    return switch (format) {
      case JSON -> post(message.toJson());
      case NTFY ->
          client.post(ntfyHeaders(message), message.join(message.plainLines(), "\n", NTFY_LENGTH));
      case TELEGRAM -> post(telegram(message));
      case DISCORD -> post(discord(message));
      case TEAMS -> post(teams(message));
      // Google Chat refuses every field that it does not know.
      case GOOGLE_CHAT ->
          post(
              object()
                  .put("text", message.join(message.chatLines("`"), "\n", Message.CHAT_LENGTH)));
    };
  }

  private @Nullable DeliveryFailure post(ObjectNode json) throws InterruptedException {
    String charset = format == MessageFormat.GOOGLE_CHAT ? "; charset=UTF-8" : "";
    return client.post(Map.of("Content-Type", "application/json" + charset), json.toString());
  }

  /** The priority decides how the phone rings: 5 is the loudest, 3 as usual, and 2 is silent. */
  private static Map<String, String> ntfyHeaders(Message message) {
    Map<String, String> headers = new HashMap<>();
    headers.put("Content-Type", "text/plain; charset=utf-8");
    // A header is ASCII, so ntfy takes other text encoded by RFC 2047.
    byte[] title = Text.printable(message.title()).getBytes(UTF_8);
    headers.put("Title", "=?UTF-8?B?" + Base64.getEncoder().encodeToString(title) + "?=");
    if (message.isFiring(Severity.CRITICAL)) {
      headers.putAll(Map.of("Priority", "5", "Tags", "rotating_light"));
    } else if (message.isFiring(Severity.WARNING)) {
      headers.putAll(Map.of("Priority", "3", "Tags", "warning"));
    } else if (message.state() == Message.State.RESOLVED) {
      headers.putAll(Map.of("Priority", "2", "Tags", "white_check_mark"));
    } else {
      headers.put("Priority", isSilent(message) ? "2" : "3");
    }
    if (message.link() != null) {
      headers.put("Click", message.link());
    }
    return headers;
  }

  /** Telegram reads no markup without {@code parse_mode}, but it does find mentions and links. */
  private ObjectNode telegram(Message message) {
    ObjectNode json =
        object()
            .put("chat_id", address.parameter("chat_id"))
            .put("text", message.join(message.chatLines(""), "\n", Message.CHAT_LENGTH))
            .put("disable_notification", isSilent(message));
    json.putObject("link_preview_options").put("is_disabled", true);
    return json;
  }

  private static ObjectNode discord(Message message) {
    ObjectNode json =
        object()
            .put("content", message.join(message.chatLines("`"), "\n", DISCORD_LENGTH))
            .put("flags", SUPPRESS_EMBEDS);
    json.putObject("allowed_mentions").putArray("parse");
    return json;
  }

  /** A workflow in Teams accepts any JSON, but shows only an Adaptive Card. */
  private static ObjectNode teams(Message message) {
    ObjectNode json = object().put("type", "message");
    ObjectNode card =
        json.putArray("attachments")
            .addObject()
            .put("contentType", "application/vnd.microsoft.card.adaptive")
            .putNull("contentUrl")
            .putObject("content")
            .put("$schema", "http://adaptivecards.io/schemas/adaptive-card.json")
            .put("type", "AdaptiveCard")
            .put("version", "1.2");
    ArrayNode body = card.putArray("body");
    textBlock(body, ChatText.neutralize(message.title())).put("weight", "bolder");
    message.chatLines("").forEach(line -> textBlock(body, line));
    if (message.link() != null) {
      card.putArray("actions")
          .addObject()
          .put("type", "Action.OpenUrl")
          .put("title", "Open in Epochwatch")
          .put("url", message.link());
    }
    return json;
  }

  private static ObjectNode textBlock(ArrayNode body, String text) {
    return body.addObject().put("type", "TextBlock").put("text", text).put("wrap", true);
  }

  /** What needs no action does not ring. A test does, since someone is waiting for it. */
  private static boolean isSilent(Message message) {
    return message.state() == Message.State.RESOLVED || message.isFiring(Severity.INFO);
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}
