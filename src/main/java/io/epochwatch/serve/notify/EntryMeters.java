package io.epochwatch.serve.notify;

import io.epochwatch.config.NotifyEntry;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The {@code epochwatch_notify_*} metrics of one notify entry (a configured webhook): messages
 * sent, failed attempts, and alerts that wait or were dropped.
 */
final class EntryMeters {
  final Counter sent;
  final Counter failures;
  final Counter dropped;
  final AtomicLong waiting = new AtomicLong();

  /** Why the last attempt failed; null if it succeeded or no message is waiting. */
  volatile @Nullable String failure;

  EntryMeters(NotifyEntry entry, MeterRegistry registry) {
    sent = counter("sent.messages", "Messages that the receiver has taken.", entry, registry);
    failures = counter("failures", "Attempts to deliver that failed.", entry, registry);
    dropped = counter("dropped.alerts", "Alerts whose news was given up.", entry, registry);
    Gauge.builder("epochwatch.notify.waiting.alerts", waiting::get)
        .tag("entry", entry.name())
        .description("Alerts that the entry has yet to hear of.")
        .register(registry);
    Gauge.builder("epochwatch.notify.failing", () -> failure == null ? 0 : 1)
        .tag("entry", entry.name())
        .description("1 while a message waits whose last attempt failed.")
        .register(registry);
  }

  private static Counter counter(
      String name, String description, NotifyEntry entry, MeterRegistry registry) {
    return Counter.builder("epochwatch.notify." + name)
        .tag("entry", entry.name())
        .description(description)
        .register(registry);
  }
}
