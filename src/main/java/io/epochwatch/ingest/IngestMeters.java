package io.epochwatch.ingest;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.Supplier;

/**
 * The Micrometer metrics of the ingest role, named {@code epochwatch_ingest_*}. They are totals for
 * the process. Metrics for single stations come from the status topic instead.
 */
final class IngestMeters {
  private static final String PREFIX = "epochwatch.ingest.";

  final Counter receivedBytes;
  final Counter epochs;
  final Counter droppedEpochs;
  final Counter sendFailures;
  final Counter disconnects;
  final Counter throttles;
  final Counter decoderFailures;
  final Counter sharedEphemerides;
  final Counter forwardedEphemerides;
  final Counter sourcetableFailures;
  final Counter navigationFailures;
  final Counter configReloads;

  private final MeterRegistry registry;

  IngestMeters(MeterRegistry registry) {
    this.registry = registry;
    receivedBytes = counter("received.bytes", "Bytes read from NTRIP and TCP streams");
    epochs = counter("epochs", "Epochs read from all sources");
    droppedEpochs = counter("dropped.epochs", "Epochs lost since Kafka did not take them");
    sendFailures = counter("send.failures", "Records that Kafka refused for good");
    disconnects = counter("disconnects", "Connections that ended or could not be made");
    throttles = counter("throttles", "Times that a stream was held back for its rate");
    decoderFailures = counter("decoder.failures", "Unexpected failures in a station's decoding");
    sharedEphemerides = counter("shared.ephemerides", "Confirmed ephemerides that were published");
    forwardedEphemerides =
        counter("forwarded.ephemerides", "Ephemerides given to stations that send none");
    sourcetableFailures = counter("sourcetable.failures", "Sourcetable requests that failed");
    navigationFailures =
        counter("nav.failures", "Times that an entry of nav could not be fetched or read");
    configReloads = counter("config.reloads", "Changes of the configuration that were applied");
  }

  private Counter counter(String name, String description) {
    return Counter.builder(PREFIX + name).description(description).register(registry);
  }

  void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(PREFIX + name, value).description(description).register(registry);
  }
}
