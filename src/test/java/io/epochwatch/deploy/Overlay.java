package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.Tools;
import io.fabric8.kubernetes.api.model.Quantity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The objects that {@code kubectl kustomize} makes of a folder. */
record Overlay(List<JsonNode> objects) {
  static Overlay render(String folder) throws IOException, InterruptedException {
    String yaml = Tools.run("kubectl", "kustomize", folder);
    return new Overlay(
        Documents.YAML.readerFor(JsonNode.class).<JsonNode>readValues(yaml).readAll());
  }

  List<JsonNode> ofKind(String... kinds) {
    return objects.stream().filter(o -> List.of(kinds).contains(o.path("kind").asText())).toList();
  }

  List<JsonNode> workloads() {
    return ofKind("Deployment", "StatefulSet");
  }

  JsonNode named(String name, String... kinds) {
    return ofKind(kinds).stream()
        .filter(object -> name(object).equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + List.of(kinds) + " is named " + name));
  }

  static String name(JsonNode object) {
    return object.at("/metadata/name").asText();
  }

  static JsonNode mainContainer(JsonNode workload) {
    return workload.requiredAt("/spec/template/spec/containers/0");
  }

  /** A workload's container, given the keys and values of each Secret that the operator made. */
  Container container(String name, Map<String, Map<String, String>> secrets) {
    JsonNode workload = named(name, "Deployment", "StatefulSet");
    JsonNode container = mainContainer(workload);
    Map<String, JsonNode> sources = new HashMap<>();
    workload
        .at("/spec/template/spec/volumes")
        .forEach(v -> sources.put(v.path("name").asText(), v));
    workload.at("/spec/volumeClaimTemplates").forEach(claim -> sources.put(name(claim), claim));
    Map<String, String> files = new TreeMap<>();
    List<String> volumes = new ArrayList<>();
    for (JsonNode mount : container.path("volumeMounts")) {
      String folder = mount.required("mountPath").asText();
      JsonNode source = sources.get(mount.required("name").asText());
      assertThat(source).as("the volume of %s in %s", folder, name).isNotNull();
      Map<String, String> content = Map.of();
      if (source.has("configMap")) {
        content = configMap(source.get("configMap"));
      } else if (source.has("secret")) {
        String secret = source.at("/secret/secretName").asText();
        assertThat(secrets.containsKey(secret) || source.at("/secret/optional").asBoolean())
            .as("the Secret %s is there or optional", secret)
            .isTrue();
        content = secrets.getOrDefault(secret, Map.of());
      } else {
        volumes.add(folder);
      }
      content.forEach((key, text) -> files.put(folder + "/" + key, text));
    }
    Map<String, String> environment = new TreeMap<>();
    container
        .path("envFrom")
        .forEach(from -> environment.putAll(configMap(from.get("configMapRef"))));
    Quantity memory = Quantity.parse(container.requiredAt("/resources/limits/memory").asText());
    return new Container(
        name,
        container.required("image").asText(),
        Documents.texts(container.path("command")),
        Documents.texts(container.path("args")),
        environment,
        files,
        volumes,
        memory.getNumericalAmount().longValue());
  }

  private Map<String, String> configMap(JsonNode reference) {
    return Documents.textsByKey(
        named(reference.required("name").asText(), "ConfigMap").path("data"));
  }
}
