package io.epochwatch.serve.alert;

import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationCondition;
import io.epochwatch.serve.network.StationView;
import io.epochwatch.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The conditions of the rules about Epochwatch itself. */
final class PipelineConditions {
  /** A rule whose condition is that one of its counters has risen within a time. */
  record Rise(AlertRule rule, Duration window, String evidence, List<String> counters) {}

  static final List<Rise> RISES =
      List.of(
          new Rise(
              AlertRule.LOSING_EPOCHS,
              Duration.ofMinutes(10),
              "Kafka has refused records, or was away for longer than the buffer lasts",
              List.of(
                  "epochwatch_ingest_dropped_epochs_total",
                  "epochwatch_ingest_send_failures_total")),
          new Rise(
              AlertRule.UNUSABLE_RECORDS,
              Duration.ofMinutes(10),
              "A decoder or a check has failed on it. The log names the station",
              List.of(
                  "epochwatch_process_set_aside_records_total",
                  "epochwatch_ingest_decoder_failures_total")),
          new Rise(
              AlertRule.SOURCETABLE_FAILING,
              Duration.ofMinutes(20),
              "Mountpoint patterns find no new stations on that caster. The log names it",
              List.of("epochwatch_ingest_sourcetable_failures_total")));

  /** The processors lag when they are behind by more than both of these. */
  static final int LAG_RECORDS = 100;

  static final int LAG_SECONDS = 15;

  private record Reading(double count, long roseMillis) {}

  private final PipelineStatus vitals;
  private final Map<AlertRule, Reading> readings = new EnumMap<>(AlertRule.class);

  PipelineConditions(PipelineStatus vitals) {
    this.vitals = vitals;
  }

  List<ActiveCondition> look(Network network, long nowMillis) {
    List<ActiveCondition> sightings = new ArrayList<>();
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
      sightings.add(
          new ActiveCondition(
              Alert.of(AlertRule.STATIONS_STALE, ""), AlertDetails.of(evidence), stale));
    }
    if (stations.isEmpty()) {
      sightings.add(of(AlertRule.NO_STATIONS, "", "The configuration may match no mountpoint"));
    }
    if (!network.incidents().isCurrent()) {
      sightings.add(
          of(
              AlertRule.INCIDENTS_STALLED,
              "",
              "The stations are still watched, and each is told of by itself"));
    }
    long lag = vitals.lagRecords().getAsLong();
    if (lag > LAG_RECORDS && lag > LAG_SECONDS * epochsPerSecond(stations)) {
      sightings.add(
          of(
              AlertRule.PROCESSOR_LAGGING,
              "",
              Text.count(lag, "record") + " are waiting, so every finding comes late"));
    }
    List<String> stalls = vitals.stalls().get();
    if (!stalls.isEmpty()) {
      sightings.add(of(AlertRule.PARTITION_STALLED, "", stalls.get(0)));
    }
    RISES.stream()
        .filter(rise -> hasRisen(rise, nowMillis))
        .forEach(rise -> sightings.add(of(rise.rule(), "", rise.evidence())));
    vitals
        .failingEntries()
        .get()
        .forEach(
            (entry, cause) ->
                sightings.add(
                    of(AlertRule.NOTIFICATIONS_FAILING, entry, "At the last attempt " + cause)));
    return sightings;
  }

  private boolean hasRisen(Rise rise, long nowMillis) {
    double count = rise.counters().stream().mapToDouble(vitals.counters()).sum();
    Reading last = readings.get(rise.rule());
    if (count > (last == null ? 0 : last.count())) {
      last = new Reading(count, nowMillis);
      readings.put(rise.rule(), last);
    }
    return last != null && nowMillis - last.roseMillis() < rise.window().toMillis();
  }

  /** From the stations' intervals, since the ingesters' counters may be in other processes. */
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
