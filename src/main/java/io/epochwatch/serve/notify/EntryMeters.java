package io.epochwatch.serve.notify;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@code epochwatch_notify_*} metrics of one webhook or mailbox in the configuration's {@code
 * notify} list: messages sent, failed attempts, and alerts that wait or were dropped.
 */
final class EntryMeters {
  final Counter sent;
  final Counter failures;
  final Counter dropped;
  final AtomicLong waiting = new AtomicLong();

  /** Why the last attempt failed; null if it succeeded or no message is waiting. */
  volatile @Nullable String failure;

  private final String entry;
  private final MeterRegistry registry;
  private final List<Meter> registered = new ArrayList<>();

  EntryMeters(String entry, MeterRegistry registry) {
    this.entry = entry;
    this.registry = registry;
    sent = counter("sent.messages", "Messages that the receiver has taken.");
    failures = counter("failures", "Attempts to deliver that failed.");
    dropped = counter("dropped.alerts", "Alerts whose message was given up.");
    gauge("waiting.alerts", "Alerts whose message has yet to be delivered.", waiting::get);
    gauge(
        "failing",
        "1 while a message waits whose last attempt failed.",
        () -> failure == null ? 0 : 1);
  }

  /** Clears the gauges when another instance takes over the sending. */
  void resetGauges() {
    failure = null;
    waiting.set(0);
  }

  /** Removes the metrics of an entry that is no longer configured. */
  void unregister() {
    registered.forEach(registry::remove);
  }

  private Counter counter(String name, String description) {
    Counter counter =
        Counter.builder("epochwatch.notify." + name)
            .tag("entry", entry)
            .description(description)
            .register(registry);
    registered.add(counter);
    return counter;
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    registered.add(
        Gauge.builder("epochwatch.notify." + name, value)
            .tag("entry", entry)
            .description(description)
            .register(registry));
  }
}
