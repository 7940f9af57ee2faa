package io.epochwatch.ingest;

import io.epochwatch.station.StationSettings;
import java.util.concurrent.Future;

/**
 * A station that the {@link Ingester} is currently reading, from a stream or from files. Its
 * methods may be called from any thread.
 */
sealed interface Station permits StreamStation, FileStation {
  /** The time between heartbeats while data flows. */
  long HEARTBEAT_NANOS = 5_000_000_000L;

  void update(StationSettings settings);

  /** Stops reading. Once the future is done, the station's last record is in the outbox. */
  Future<?> stop();
}
