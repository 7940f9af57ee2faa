package io.epochwatch.process;

import static io.epochwatch.process.ProcessMeters.counter;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/**
 * The Micrometer counters of the Kafka Streams application that checks the stations' coordinates
 * ({@link CoordinateStage}). They count the records of carrier phases that it has read, that came
 * too late or too early, and that it could not use. It has a single task, so they rise only in the
 * instance that runs it.
 */
final class CoordinateMeters {
  final Counter snapshots;
  final Counter untimely;
  final Counter unusable;

  CoordinateMeters(MeterRegistry registry) {
    snapshots = counter(registry, "phase.records", "Phase snapshots read by the coordinate stage");
    untimely =
        counter(
            registry, "untimely.phase.records", "Phase snapshots that came too late or too early");
    unusable =
        counter(
            registry, "unusable.phase.records", "Phase snapshots that could not be read or used");
  }
}
