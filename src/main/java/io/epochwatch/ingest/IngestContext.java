package io.epochwatch.ingest;

/** What all stations of one ingester share. */
record IngestContext(Outbox outbox, EphemerisExchange ephemerides, IngestMeters meters) {
  StationOutput output(String station) {
    return new StationOutput(station, outbox, meters);
  }
}
