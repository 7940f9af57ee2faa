package io.epochwatch.serve.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.serve.alert.Alert;
import io.epochwatch.serve.alert.AlertRule;
import io.epochwatch.serve.metrics.Metrics;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One course of events that both implementations of the alert rules must judge alike. As it is
 * played, it asserts what the Java rules fire, and records what Prometheus would have scraped.
 * {@link #asPromtoolTest} then makes the same assertions about the PromQL rules.
 */
final class AlertScenario implements AutoCloseable {
  private static final int SCRAPE_SECONDS = 15;
  private static final Pattern COUNTER = Pattern.compile("increase\\((\\w+)_total");

  /** The firing alerts, with only the labels that an {@link Alert} has too. */
  private static final String FIRING =
      """
      group by (alertname, station, incident, entry, cause, subject)
        (max_over_time(ALERTS{alertstate="firing", alertname!="CasterDown"}[%1$ds]))
      or group by (alertname, caster)
        (max_over_time(ALERTS{alertstate="firing", alertname="CasterDown"}[%1$ds]))
      """;

  /** Stations A to E are on one caster, and healthy at first. */
  final AlertFixture fixture = new AlertFixture(AlertFixture.ALL).healthy("A", "B", "C", "D", "E");

  private final Metrics metrics = new Metrics(fixture.progress, fixture.network, false);
  private final String rules;
  private final List<Map<String, String>> scrapes = new ArrayList<>();
  private final List<Map<String, Object>> promtoolChecks = new ArrayList<>();
  private final Set<Alert> everExpected = new HashSet<>();
  private final Set<Alert> everFired = new HashSet<>();
  private int seconds;

  /** Only the metrics that the text of the rules names are recorded. */
  AlertScenario(String rules) {
    this.rules = rules;
    scrapes.add(scrape());
  }

  /** Lets time pass, and then requires that exactly these alerts fire. */
  void after(int moreSeconds, Alert... expected) {
    for (int i = 0; i < moreSeconds; i++) {
      everFired.addAll(fixture.pass(1).firing());
      if (++seconds % SCRAPE_SECONDS == 0) {
        scrapes.add(scrape());
      }
    }
    assertThat(fixture.firing()).as("Java, at %d s", seconds).containsExactlyInAnyOrder(expected);
    everExpected.addAll(List.of(expected));
    assertThat(everFired).as("Java, up to %d s", seconds).isEqualTo(everExpected);
    // promtool evaluates the rules at each scrape, so this window holds the last evaluation alone.
    promtoolChecks.add(check(seconds % SCRAPE_SECONDS + 1, List.of(expected)));
    promtoolChecks.add(check(seconds, everExpected));
  }

  Set<AlertRule> rulesFired() {
    return everFired.stream().map(Alert::rule).collect(Collectors.toSet());
  }

  /** One entry of {@code tests} in a file for {@code promtool test rules}. */
  Map<String, Object> asPromtoolTest(String name) {
    Map<String, String> values = new TreeMap<>();
    scrapes.forEach(
        scrape -> scrape.keySet().forEach(series -> values.computeIfAbsent(series, this::values)));
    return Map.of(
        "name",
        name,
        "interval",
        SCRAPE_SECONDS + "s",
        "input_series",
        values.entrySet().stream()
            .map(each -> Map.of("series", each.getKey(), "values", each.getValue()))
            .toList(),
        "promql_expr_test",
        promtoolChecks);
  }

  private String values(String series) {
    return scrapes.stream()
        .map(scrape -> scrape.getOrDefault(series, "stale"))
        .collect(Collectors.joining(" "));
  }

  /** Requires that exactly these alerts have fired within the window that ends now. */
  private Map<String, Object> check(int windowSeconds, Collection<Alert> expected) {
    return Map.of(
        "eval_time", seconds + "s",
        "expr", FIRING.formatted(windowSeconds),
        "exp_samples",
            expected.stream().map(alert -> Map.of("labels", labels(alert), "value", 1)).toList());
  }

  private static String labels(Alert alert) {
    String about =
        switch (alert.rule().scope()) {
          case STATION -> "station";
          case CASTER -> "caster";
          case INCIDENT -> "incident";
          case PIPELINE -> "entry";
        };
    return Stream.of(
            Map.entry("alertname", alert.rule().alertName()),
            Map.entry(about, alert.about()),
            Map.entry("cause", alert.cause()),
            Map.entry("subject", alert.subject()))
        .filter(label -> !label.getValue().isEmpty())
        .map(label -> label.getKey() + "=\"" + label.getValue() + "\"")
        .collect(Collectors.joining(",", "{", "}"));
  }

  /** The real station series, and the pipeline's series as its own classes would export them. */
  private Map<String, String> scrape() {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      metrics.scrape(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Map<String, String> samples = new HashMap<>();
    text.toString(UTF_8)
        .lines()
        .filter(line -> !line.startsWith("#") && isUsedByAnAlert(line))
        .forEach(
            line -> {
              int space = line.lastIndexOf(' ');
              samples.put(line.substring(0, space), line.substring(space + 1));
            });
    for (Matcher counter = COUNTER.matcher(rules); counter.find(); ) {
      double count = fixture.registry.counter(counter.group(1).replace('_', '.')).count();
      samples.put(counter.group(1) + "_total", Double.toString(count));
    }
    // Each station sends one epoch a second.
    samples.put("epochwatch_ingest_epochs_total", "" + seconds * fixture.network.stations().size());
    samples.put("epochwatch_config_refused", fixture.network.refusedEdit() == null ? "0" : "1");
    if (!fixture.progress.stalls.isEmpty()) {
      samples.put("epochwatch_partition_stalled_seconds{kind=\"input\",topic=\"t\"}", "30");
    }
    fixture
        .failingEntries
        .keySet()
        .forEach(entry -> samples.put("epochwatch_notify_failing{entry=\"" + entry + "\"}", "1"));
    return samples;
  }

  private boolean isUsedByAnAlert(String line) {
    int end = line.indexOf('{');
    return rules.contains(line.substring(0, end < 0 ? line.indexOf(' ') : end));
  }

  @Override
  public void close() {
    metrics.close();
  }
}
