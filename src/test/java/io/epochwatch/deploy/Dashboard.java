package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One of Grafana's dashboards, with as much of Grafana's behaviour as its queries need. */
record Dashboard(String file, JsonNode json) {
  private static final Pattern LABEL_VALUES = Pattern.compile("label_values\\((.*), (\\w+)\\)");

  static List<Dashboard> all() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("grafana/dashboards"))) {
      return files
          .sorted()
          .map(file -> new Dashboard(file.getFileName().toString(), Documents.read(file)))
          .toList();
    }
  }

  List<JsonNode> panels() {
    return json.required("panels").valueStream().toList();
  }

  /** Each variable's value as the dashboard opens, on this station if it asks for one. */
  Map<String, String> variables(Prometheus prometheus, String station)
      throws IOException, InterruptedException {
    Map<String, String> values = new HashMap<>(Map.of("__rate_interval", "40s", "__range", "1h"));
    for (JsonNode variable : json.at("/templating/list")) {
      Matcher query = LABEL_VALUES.matcher(expand(variable.path("query").asText(), values));
      if (query.matches()) {
        String name = variable.required("name").asText();
        List<String> choices = prometheus.labels(query.group(1), query.group(2));
        assertThat(choices).as("the choices of %s in %s", name, file).isNotEmpty();
        String chosen = choices.contains(station) ? station : choices.get(0);
        values.put(name, variable.path("allValue").asText(chosen));
      }
    }
    return values;
  }

  /** The series of one query of a panel. */
  static List<JsonNode> series(
      Prometheus prometheus, JsonNode target, Map<String, String> variables)
      throws IOException, InterruptedException {
    String query = expand(target.required("expr").asText(), variables);
    return target.path("instant").asBoolean()
        ? prometheus.now(query)
        : prometheus.lastMinutes(query);
  }

  /** The labels that a query's legend and a panel's columns rely on. */
  static Set<String> labelsShown(JsonNode panel, JsonNode target) {
    Set<String> labels = new TreeSet<>();
    Pattern.compile("\\{\\{(\\w+)}}")
        .matcher(target.path("legendFormat").asText())
        .results()
        .forEach(found -> labels.add(found.group(1)));
    if (target.path("refId").asText().equals("A")) {
      Documents.texts(panel.path("transformations").findPath("names")).stream()
          .filter(column -> !column.startsWith("Value"))
          .forEach(labels::add);
    }
    // Most problems have none.
    labels.remove("subject");
    return labels;
  }

  private static String expand(String text, Map<String, String> values) {
    return Pattern.compile("\\$(\\w+)")
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    Objects.requireNonNull(values.get(found.group(1)), found.group())));
  }

  @Override
  public String toString() {
    return file;
  }
}
