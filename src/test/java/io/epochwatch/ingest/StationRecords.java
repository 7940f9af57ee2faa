package io.epochwatch.ingest;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import java.util.List;

/** One station's records, as the ingester wrote them. */
record StationRecords(List<StationRecord> records) {
  <T extends StationRecord> List<T> all(Class<T> kind) {
    return records.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  List<Epoch> epochs() {
    return all(Epoch.class);
  }

  List<LinkState> states() {
    return all(Heartbeat.class).stream().map(Heartbeat::state).toList();
  }

  Heartbeat first(LinkState state) {
    return all(Heartbeat.class).stream()
        .filter(beat -> beat.state() == state)
        .findFirst()
        .orElseThrow();
  }

  StreamCounts counts() {
    return all(Heartbeat.class).stream()
        .map(Heartbeat::counts)
        .reduce(StreamCounts.NONE, StreamCounts::plus);
  }

  /** Runs the records through a {@link StationEngine} and returns its final status. */
  StationStatus status() {
    StationEngine engine = new StationEngine("A", event -> {});
    records.forEach(engine::accept);
    engine.finish();
    return engine.status();
  }
}
