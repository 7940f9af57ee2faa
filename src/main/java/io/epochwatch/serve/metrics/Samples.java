package io.epochwatch.serve.metrics;

import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot.InfoDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricMetadata;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The series that are made for one scrape. */
final class Samples {
  private final Map<Family, List<GaugeDataPointSnapshot>> gauges = new EnumMap<>(Family.class);
  private final Map<Family, List<CounterDataPointSnapshot>> counters = new EnumMap<>(Family.class);
  private final Map<Family, List<InfoDataPointSnapshot>> infos = new EnumMap<>(Family.class);

  /** A value that is not known gives no series. */
  void gauge(Family family, Labels labels, @Nullable Number value) {
    if (value != null && Double.isFinite(value.doubleValue())) {
      points(gauges, family).add(new GaugeDataPointSnapshot(value.doubleValue(), labels, null));
    }
  }

  void counter(Family family, Labels labels, long value) {
    points(counters, family).add(new CounterDataPointSnapshot((double) value, labels, null, 0));
  }

  void info(Family family, Labels labels) {
    points(infos, family).add(new InfoDataPointSnapshot(labels));
  }

  MetricSnapshots snapshots() {
    List<MetricSnapshot> all = new ArrayList<>();
    gauges.forEach((family, points) -> all.add(new GaugeSnapshot(metadata(family), points)));
    counters.forEach((family, points) -> all.add(new CounterSnapshot(metadata(family), points)));
    infos.forEach((family, points) -> all.add(new InfoSnapshot(metadata(family), points)));
    return new MetricSnapshots(all);
  }

  private static <T> List<T> points(Map<Family, List<T>> families, Family family) {
    return families.computeIfAbsent(family, absent -> new ArrayList<>());
  }

  /** The writer adds these suffixes back. */
  private static MetricMetadata metadata(Family family) {
    return MetricMetadata.builder()
        .name(family.metric.replaceFirst("_(total|info)$", ""))
        .help(family.help)
        .build();
  }
}
