package io.epochwatch.serve.alert;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Remembers when this process's failure counters last rose, for the rules that PromQL writes as
 * {@code increase(counter[window]) > 0}. The counters must also be sampled while another instance
 * sends the notifications. Otherwise an old increase would look new after a takeover. Thread-safe.
 */
public final class CounterIncreases {
  /** A rule that is met while one of its counters has risen within the window. */
  record CounterRule(AlertRule rule, Duration window, String evidence, List<String> counters) {}

  private static final List<CounterRule> RULES =
      List.of(
          new CounterRule(
              AlertRule.LOSING_EPOCHS,
              Duration.ofMinutes(10),
              "Kafka has refused records, or was away for longer than the buffer lasts",
              List.of("epochwatch.ingest.dropped.epochs", "epochwatch.ingest.send.failures")),
          new CounterRule(
              AlertRule.UNUSABLE_RECORDS,
              Duration.ofMinutes(10),
              "A decoder or a check has failed on it. The log names the station",
              List.of(
                  "epochwatch.process.set.aside.records", "epochwatch.ingest.decoder.failures")),
          new CounterRule(
              AlertRule.SOURCETABLE_FAILING,
              Duration.ofMinutes(20),
              "Mountpoint patterns find no new stations on that caster. The log names it",
              List.of("epochwatch.ingest.sourcetable.failures")));

  private record Increase(double total, long millis) {}

  private final MeterRegistry registry;
  private final Map<AlertRule, Increase> lastIncreases = new EnumMap<>(AlertRule.class);

  /** A counter that is not in the registry, because its role runs elsewhere, counts as zero. */
  public CounterIncreases(MeterRegistry registry) {
    this.registry = registry;
  }

  /** Reads the counters. Call it about once a second, from the start of the process. */
  public synchronized void sample(long nowMillis) {
    for (CounterRule each : RULES) {
      double total =
          each.counters().stream()
              .flatMap(name -> registry.find(name).meters().stream())
              .mapToDouble(meter -> meter.measure().iterator().next().getValue())
              .sum();
      Increase last = lastIncreases.get(each.rule());
      if (total > (last == null ? 0 : last.total())) {
        lastIncreases.put(each.rule(), new Increase(total, nowMillis));
      }
    }
  }

  synchronized List<CounterRule> rulesMet(long nowMillis) {
    return RULES.stream()
        .filter(
            each -> {
              Increase last = lastIncreases.get(each.rule());
              return last != null && nowMillis - last.millis() < each.window().toMillis();
            })
        .toList();
  }
}
