package io.epochwatch.ingest;

/** What all stations of one ingester share. */
record Context(Outbox outbox, EphemerisExchange ephemerides, Meters meters) {
  StationOutput output(String station) {
    return new StationOutput(station, outbox, meters);
  }
}
