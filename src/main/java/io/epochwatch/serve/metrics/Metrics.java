package io.epochwatch.serve.metrics;

import io.epochwatch.product.Product;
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
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The meters of one process, whatever its roles. Those of the JVM are there from the start. */
public final class Metrics implements AutoCloseable {
  /** Of what {@link #scrape} writes. */
  public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final JvmGcMetrics garbageCollection = new JvmGcMetrics();
  private volatile @Nullable StationSeries stations;
  private volatile BooleanSupplier complete = () -> true;
  private volatile Supplier<Map<String, Long>> lag = Map::of;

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
    stations = new StationSeries(network, perSatellite);
    Gauge.builder("epochwatch.incidents.current", () -> network.incidents().isCurrent() ? 1 : 0)
        .description("1 while the network stage keeps up with the stations' evidence, else 0.")
        .register(registry);
  }

  /**
   * Leaves out every station series until the statuses have been read to the present. The alert
   * rules hold what is firing while there are none, but old values would resolve it.
   */
  public void holdStationsUntil(BooleanSupplier caughtUp) {
    complete = caughtUp;
  }

  /** Adds the unread records by consumer group. The supplier must not block; it omits unknowns. */
  public void consumerLag(Supplier<Map<String, Long>> recordsByGroup) {
    lag = recordsByGroup;
  }

  public void scrape(OutputStream out) throws IOException {
    Exposition text = new Exposition(out);
    StationSeries series = stations;
    if (series != null && complete.getAsBoolean()) {
      series.write(text);
    }
    text.family(MetricFamily.LAG);
    for (Map.Entry<String, Long> group : new TreeMap<>(lag.get()).entrySet()) {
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
