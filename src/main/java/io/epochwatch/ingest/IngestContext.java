package io.epochwatch.ingest;

import io.epochwatch.antex.AntennaCatalog;
import java.util.function.Supplier;

/**
 * The objects that all stations of one ingester share: the queue to Kafka, the ephemeris pools, the
 * orbits from {@code nav}, the antenna models of the present configuration, and the metrics.
 */
record IngestContext(
    Outbox outbox,
    EphemerisExchange ephemerides,
    NavigationFeeds navigation,
    Supplier<AntennaCatalog> antennas,
    IngestMeters meters) {
  StationOutput output(String station) {
    return new StationOutput(station, outbox, meters, antennas);
  }
}
