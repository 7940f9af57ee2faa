package io.epochwatch.process;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/**
 * The Micrometer counters of the Kafka Streams application that looks for faults shared by several
 * stations ({@link NetworkStage}). They count the stations' 30 s reports that it has read, that
 * came too late or too early, and that it could not use. It has a single task, so they rise only in
 * the instance that runs it.
 */
final class NetworkMeters {
  final Counter evidence;
  final Counter untimely;
  final Counter unusable;

  NetworkMeters(MeterRegistry registry) {
    evidence =
        ProcessMeters.counter(registry, "evidence.records", "Evidence read by the network stage");
    untimely =
        ProcessMeters.counter(
            registry, "untimely.evidence.records", "Evidence that came too late or too early");
    unusable =
        ProcessMeters.counter(
            registry, "unusable.evidence.records", "Evidence that could not be read or judged");
  }
}
