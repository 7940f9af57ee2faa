package io.epochwatch.serve.metrics;

import io.epochwatch.product.Product;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.PipelineProgress;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Everything that one process exports at {@code /metrics}: the JVM's meters, the meters that its
 * roles register, and with the serve role the station series.
 */
public final class Metrics implements AutoCloseable {
  /** The content type of what {@link #scrape} writes. */
  public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final JvmGcMetrics garbageCollection = new JvmGcMetrics();
  private final PipelineProgress progress;
  private final @Nullable StationSeries stations;

  /** Creates the metrics of a process that does not serve stations. */
  public Metrics(PipelineProgress progress) {
    this(progress, null);
  }

  /** Creates the metrics of a process with the serve role, which include the station series. */
  public Metrics(PipelineProgress progress, Network network, boolean perSatellite) {
    this(progress, new StationSeries(network, perSatellite));
    Gauge.builder("epochwatch.incidents.current", () -> progress.isNetworkStageStalled() ? 0 : 1)
        .description("1 while the network stage keeps up with the stations' evidence, else 0.")
        .register(registry);
  }

  private Metrics(PipelineProgress progress, @Nullable StationSeries stations) {
    this.progress = progress;
    this.stations = stations;
    garbageCollection.bindTo(registry);
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    // Micrometer's own processor meters have names that promtool refuses.
    FunctionCounter.builder("process.cpu", this, metrics -> cpuSeconds())
        .baseUnit("seconds")
        .description("Processor time used by this process.")
        .register(registry);
    Gauge.builder("epochwatch.build.info", () -> 1)
        .tag("version", Product.VERSION)
        .description("The version of this process.")
        .register(registry);
  }

  /** The registry in which the roles register their meters. Each meter needs a description. */
  public MeterRegistry registry() {
    return registry;
  }

  /**
   * Writes all metrics in Prometheus's text format. The station series are left out until the
   * status topic has been read to its end. The alert rules keep firing while those series are
   * absent, whereas outdated values would resolve them.
   */
  public void scrape(OutputStream out) throws IOException {
    Exposition text = new Exposition(out);
    if (stations != null && progress.hasReadStatuses()) {
      stations.write(text);
    }
    text.family(MetricFamily.LAG);
    for (Map.Entry<String, Long> group : new TreeMap<>(progress.lagRecordsByGroup()).entrySet()) {
      text.about(Exposition.encode("group", group.getKey())).value(group.getValue());
    }
    text.drain();
    registry.scrape(out, CONTENT_TYPE);
  }

  private static double cpuSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toMillis() / 1e3;
  }

  @Override
  public void close() {
    garbageCollection.close();
    registry.close();
  }
}
