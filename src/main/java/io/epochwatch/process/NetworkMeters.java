package io.epochwatch.process;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/** The network stage's work in this instance. They stand still in all instances but one. */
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
