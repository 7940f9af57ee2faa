package io.epochwatch.ingest;

/**
 * The objects that all stations of one ingester share: the queue to Kafka, the ephemeris pools and
 * the metrics.
 */
record IngestContext(Outbox outbox, EphemerisExchange ephemerides, IngestMeters meters) {
  StationOutput output(String station) {
    return new StationOutput(station, outbox, meters);
  }
}
