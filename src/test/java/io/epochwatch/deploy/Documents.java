package io.epochwatch.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads YAML and JSON as trees. */
final class Documents {
  static final YAMLMapper YAML = new YAMLMapper();

  private Documents() {}

  static JsonNode read(Path file) {
    try {
      return YAML.readTree(file.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  static Map<String, String> textsByKey(JsonNode object) {
    Map<String, String> texts = new TreeMap<>();
    object.forEachEntry((key, value) -> texts.put(key, value.asText()));
    return texts;
  }
}
