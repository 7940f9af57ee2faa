package io.epochwatch.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;

/** Reads the recording and alert rules from k8s/base/rules.yaml. */
final class Rules {
  static final Path SOURCE = Path.of("k8s/base/rules.yaml");

  private Rules() {}

  static List<JsonNode> all() {
    return Documents.read(SOURCE).findValues("rules").stream()
        .flatMap(JsonNode::valueStream)
        .toList();
  }

  static List<JsonNode> alerts() {
    return all().stream().filter(rule -> rule.has("alert")).toList();
  }
}
