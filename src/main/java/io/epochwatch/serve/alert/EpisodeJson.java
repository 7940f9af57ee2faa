package io.epochwatch.serve.alert;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epochwatch.failure.LaterFormatException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads an {@link AlertEpisode} as the JSON that is stored on the notifications topic.
 * The object has the format's version in {@code schema}, followed by the record's components.
 */
public final class EpisodeJson {
  private static final int SCHEMA = 1;

  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  static {
    for (Class<?> required :
        List.of(String.class, Alert.class, AlertDetails.class, AlertEpisode.Delivered.class)) {
      JSON.configOverride(required).setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.FAIL));
    }
  }

  private EpisodeJson() {}

  public static byte[] toBytes(AlertEpisode episode) {
    ObjectNode json = JSON.createObjectNode().put("schema", SCHEMA);
    json.setAll(JSON.<ObjectNode>valueToTree(episode));
    try {
      return JSON.writeValueAsBytes(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Reads a stored episode, or returns null if it is damaged.
   *
   * @throws LaterFormatException for a later schema, or a rule that only a later release has
   */
  public static @Nullable AlertEpisode read(byte[] bytes) {
    try {
      JsonNode json = JSON.readTree(bytes);
      int schema = json.path("schema").asInt();
      JsonNode rule = json.at("/alert/rule");
      if (schema > SCHEMA || (rule.isTextual() && AlertRule.find(rule.asText()) == null)) {
        throw new LaterFormatException(
            "a later release of Epochwatch has stored the notifications; use that release, or"
                + " take notify out of the configuration");
      }
      return schema == SCHEMA && rule.isTextual()
          ? JSON.treeToValue(json, AlertEpisode.class)
          : null;
    } catch (IOException e) {
      return null;
    }
  }
}
