package io.epochwatch.serve.notify;

import io.epochwatch.config.Endpoint;
import io.epochwatch.serve.delivery.DeliveryFailure;
import io.epochwatch.serve.delivery.EndpointClient;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calls the configured {@code heartbeat} address every minute while the monitor works. A service
 * such as Uptime Kuma raises its own alarm when the calls stop, which is the one failure that
 * Epochwatch cannot report itself.
 */
public final class HeartbeatSender implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HeartbeatSender.class);
  static final Duration INTERVAL = Duration.ofMinutes(1);

  /**
   * After a failed call, or while the monitor does not work, so that little of the minute is lost.
   */
  static final Duration RETRY = Duration.ofSeconds(10);

  private final EndpointClient client;
  private final BooleanSupplier monitorWorks;
  private final Counter failures;
  private final NotificationScheduler scheduler = new NotificationScheduler();
  private @Nullable String lastFailure;

  /** Calls nothing before {@link #start}. */
  public HeartbeatSender(Endpoint endpoint, BooleanSupplier monitorWorks, MeterRegistry registry) {
    client = new EndpointClient(endpoint);
    this.monitorWorks = monitorWorks;
    failures =
        Counter.builder("epochwatch.heartbeat.failures")
            .description("Calls of the heartbeat address that failed.")
            .register(registry);
  }

  public HeartbeatSender start() {
    scheduler.repeat("heartbeat", this::beat);
    return this;
  }

  /** Calls the address if the monitor works, and returns the time to wait before the next call. */
  Duration beat() throws InterruptedException {
    if (!monitorWorks.getAsBoolean()) {
      return RETRY;
    }
    long startNanos = System.nanoTime();
    DeliveryFailure failure = client.get();
    if (failure == null) {
      if (lastFailure != null) {
        LOG.info("the heartbeat is taken again");
      }
      lastFailure = null;
      return INTERVAL.minusNanos(System.nanoTime() - startNanos);
    }
    failures.increment();
    if (!failure.cause().equals(lastFailure)) {
      LOG.warn("the heartbeat was not taken: {}", failure.cause());
    }
    lastFailure = failure.cause();
    return RETRY;
  }

  @Override
  public void close() {
    scheduler.end();
  }
}
