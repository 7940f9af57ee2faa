package io.epochwatch.process;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The Micrometer meters of the Kafka Streams application that checks each station ({@link
 * StationStage}): the records, epochs, events and dead letters of this instance. They count work
 * done, so records that are processed again after a crash count twice. The stations' own metrics do
 * not.
 */
final class ProcessMeters {
  final Counter records;
  final Counter epochs;
  final Counter events;
  final Counter deadLetter;
  final Counter fenced;
  final AtomicInteger stations = new AtomicInteger();

  ProcessMeters(MeterRegistry registry) {
    records = counter(registry, "records", "Records read from the epochs topic");
    epochs = counter(registry, "epochs", "Epochs checked");
    events = counter(registry, "events", "Events written");
    deadLetter = counter(registry, "set.aside.records", "Records that went to the dead letters");
    fenced =
        counter(registry, "fenced.records", "Records of an ingester that had lost their station");
    Gauge.builder("epochwatch.process.stations", stations::get)
        .description("Stations whose state this instance holds on its heap")
        .register(registry);
  }

  static Counter counter(MeterRegistry registry, String name, String description) {
    return Counter.builder("epochwatch.process." + name)
        .description(description)
        .register(registry);
  }
}
