package io.epochwatch.serve.api;

import io.epochwatch.qc.event.HealthState;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.serve.history.HistoryTotals;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * One numeric column of the history API, such as availability or mean latency. The JSON and the CSV
 * answers are both written from the list {@link #ALL}, so they have the same figures.
 *
 * @param key its name in JSON
 * @param title its heading in CSV
 * @param figure computes the value, or NaN if it is not known
 */
record HistoryColumn(
    String key, String title, int decimals, ToDoubleFunction<HistoryTotals> figure) {
  static final List<HistoryColumn> ALL =
      List.of(
          new HistoryColumn("watchedPercent", "Watched (%)", 2, HistoryTotals::watchedPercent),
          graded("availabilityPercent", "Availability (%)", 3, Criterion.EPOCHS),
          graded("completenessPercent", "Completeness (%)", 3, Criterion.COMPLETENESS),
          graded("slipsPerThousand", "Slips per 1000", 3, Criterion.SLIPS),
          graded("multipathMeters", "Multipath (m)", 3, Criterion.MULTIPATH),
          graded("latencySeconds", "Latency (s)", 3, Criterion.LATENCY),
          new HistoryColumn(
              "upperCn0DbHz", "C/N0 of L1 band (dB-Hz)", 2, HistoryTotals::upperCn0DbHz),
          new HistoryColumn(
              "lowerCn0DbHz", "C/N0 of other bands (dB-Hz)", 2, HistoryTotals::lowerCn0DbHz),
          new HistoryColumn("epochs", "Epochs", 0, totals -> (double) totals.epochs()),
          new HistoryColumn(
              "missedEpochs", "Missed epochs", 0, totals -> (double) totals.missedEpochs()),
          new HistoryColumn("slips", "Slips", 0, HistoryTotals::slips),
          state("okSeconds", "OK (s)", HealthState.OK),
          state("degradedSeconds", "Degraded (s)", HealthState.DEGRADED),
          state("downSeconds", "Down (s)", HealthState.DOWN),
          state("warmingUpSeconds", "Warming up (s)", HealthState.WARMING_UP),
          new HistoryColumn(
              "unwatchedSeconds", "Not watched (s)", 0, HistoryTotals::unwatchedSeconds));

  /** A grade's name in the history, where the share of the epochs is called availability. */
  static String gradeName(Criterion criterion) {
    return criterion == Criterion.EPOCHS
        ? "availability"
        : criterion.name().toLowerCase(Locale.ROOT);
  }

  private static HistoryColumn graded(String key, String title, int decimals, Criterion criterion) {
    return new HistoryColumn(key, title, decimals, totals -> totals.figure(criterion));
  }

  private static HistoryColumn state(String key, String title, HealthState state) {
    return new HistoryColumn(key, title, 0, totals -> totals.seconds(state));
  }
}
