package io.epochwatch.serve.alert;

import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationCondition;
import io.epochwatch.serve.network.StationView;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * Evaluates the conditions of the alert rules about Epochwatch itself, such as stale stations,
 * lagging processors and failing webhooks. {@link AlertEngine} calls it once a second.
 */
final class PipelineConditions {
  /**
   * The processors lag when they are behind by more than this many records, and also by more than
   * {@link #LAG_SECONDS} of input.
   */
  private static final int LAG_RECORDS = 100;

  private static final int LAG_SECONDS = 15;

  private final PipelineStatus pipelineStatus;

  PipelineConditions(PipelineStatus pipelineStatus) {
    this.pipelineStatus = pipelineStatus;
  }

  List<ActiveCondition> evaluate(Network network, long nowMillis) {
    List<ActiveCondition> conditions = new ArrayList<>();
    List<StationView> stations = network.stations();
    List<String> stale =
        stations.stream()
            .filter(view -> view.condition() == StationCondition.STALE)
            .map(view -> view.status().station())
            .toList();
    if (!stale.isEmpty()) {
      String evidence =
          "An ingester, a processor or Kafka has stopped or fallen behind. The stations"
              + " themselves may be fine";
      conditions.add(
          new ActiveCondition(
              Alert.of(AlertRule.STATIONS_STALE, ""), AlertDetails.of(evidence), stale));
    }
    if (stations.isEmpty()) {
      conditions.add(of(AlertRule.NO_STATIONS, "", "Nothing is being monitored"));
    }
    String refusedEdit = network.refusedEdit();
    if (refusedEdit != null) {
      conditions.add(of(AlertRule.CONFIG_REFUSED, "", refusedEdit));
    }
    if (!network.incidents().isCurrent()) {
      conditions.add(
          of(
              AlertRule.INCIDENTS_STALLED,
              "",
              "The stations are still watched, and each raises its own alerts"));
    }
    long lag = pipelineStatus.progress().processorLagRecords();
    if (lag > LAG_RECORDS && lag > LAG_SECONDS * epochsPerSecond(stations)) {
      conditions.add(
          of(
              AlertRule.PROCESSOR_LAGGING,
              "",
              Text.count(lag, "record") + " are waiting, so every finding comes late"));
    }
    List<String> stalls = pipelineStatus.progress().stalledPartitions();
    if (!stalls.isEmpty()) {
      conditions.add(of(AlertRule.PARTITION_STALLED, "", stalls.get(0)));
    }
    pipelineStatus
        .counters()
        .rulesMet(nowMillis)
        .forEach(met -> conditions.add(of(met.rule(), "", met.evidence())));
    pipelineStatus
        .failingEntries()
        .get()
        .forEach(
            (entry, cause) ->
                conditions.add(
                    of(AlertRule.NOTIFICATIONS_FAILING, entry, "At the last attempt " + cause)));
    return conditions;
  }

  /**
   * Estimates the input rate from the stations' intervals, because the ingesters' counters may be
   * in other processes.
   */
  private static double epochsPerSecond(List<StationView> stations) {
    double sum = 0;
    for (StationView view : stations) {
      Double seconds = view.status().intervalSeconds();
      if (seconds != null && seconds > 0 && view.verdict() != StationCondition.DOWN) {
        sum += 1 / seconds;
      }
    }
    return sum;
  }

  private static ActiveCondition of(AlertRule rule, String about, String evidence) {
    return new ActiveCondition(Alert.of(rule, about), AlertDetails.of(evidence), List.of());
  }
}
