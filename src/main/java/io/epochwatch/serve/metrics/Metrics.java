package io.epochwatch.serve.metrics;

import io.epochwatch.gnss.Product;
import io.epochwatch.serve.network.Network;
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
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.Labels;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;

/** The meters of one process, whatever its roles. Those of the JVM are there from the start. */
public final class Metrics implements AutoCloseable {
  /** Of what {@link #scrape} writes. */
  public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final JvmGcMetrics garbageCollection = new JvmGcMetrics();

  public Metrics() {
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

  /** For a role's own meters. Each needs a description. */
  public MeterRegistry registry() {
    return registry;
  }

  /** Adds the station series. */
  public void stations(Network network, boolean perSatellite) {
    registry.getPrometheusRegistry().register(new StationCollector(network, perSatellite));
  }

  /** Adds the unread records by consumer group. The supplier must not block; it omits unknowns. */
  public void consumerLag(Supplier<Map<String, Long>> recordsByGroup) {
    MultiCollector collector =
        () -> {
          Samples out = new Samples();
          recordsByGroup
              .get()
              .forEach((group, lag) -> out.gauge(Family.LAG, Labels.of("group", group), lag));
          return out.snapshots();
        };
    registry.getPrometheusRegistry().register(collector);
  }

  public void scrape(OutputStream out) throws IOException {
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
