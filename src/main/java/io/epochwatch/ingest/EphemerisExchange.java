package io.epochwatch.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.config.StationOptions;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.wire.EphemerisSerde;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds an ingester's {@link EphemerisPool}s, and shares the pool of live stations with other
 * ingesters through the topic {@code gnss.ephemerides}. Recordings and simulated stations see other
 * orbits than today's real ones, so they have separate pools that are never published.
 */
final class EphemerisExchange {
  private static final Logger LOG = LoggerFactory.getLogger(EphemerisExchange.class);

  private final Outbox outbox;
  private final IngestMeters meters;
  private final Outbox.Sender sender = new Outbox.Sender();
  private final EphemerisPool live = new EphemerisPool(this::publish, System::nanoTime);
  private final EphemerisPool simulated = new EphemerisPool(unused -> {}, System::nanoTime);
  private final EphemerisPool recorded = new EphemerisPool(unused -> {}, System::nanoTime);
  private final EphemerisPool simulatedRecorded = new EphemerisPool(unused -> {}, System::nanoTime);

  EphemerisExchange(Outbox outbox, IngestMeters meters) {
    this.outbox = outbox;
    this.meters = meters;
  }

  EphemerisPoolClient clientFor(
      String station,
      StationOptions options,
      boolean isLive,
      Function<GpsTime, List<Ephemeris>> navigation,
      Consumer<Ephemeris> forward) {
    EphemerisPool pool = isLive ? live : recorded;
    if (options.settings().simulated()) {
      pool = isLive ? simulated : simulatedRecorded;
    }
    return new EphemerisPoolClient(
        station,
        options.settings(),
        pool,
        isLive,
        navigation,
        ephemeris -> {
          meters.forwardedEphemerides.increment();
          forward.accept(ephemeris);
        });
  }

  /** Removes the ephemerides that have expired by the wall clock. */
  void prune() {
    GpsTime now = LeapSeconds.BUILT_IN.toGps(Instant.now());
    live.prune(now);
    simulated.prune(now);
  }

  private void publish(Ephemeris ephemeris) {
    byte[] key = EphemerisSerde.key(ephemeris).getBytes(UTF_8);
    var record = outbox.record(Topic.EPHEMERIDES, key, EphemerisSerde.toBytes(ephemeris));
    if (outbox.offer(sender, record, false)) {
      meters.sharedEphemerides.increment();
    }
  }

  /** Adds an ephemeris that was read from the topic to the live pool. */
  void adopt(ConsumerRecord<String, byte[]> record) {
    try {
      if (record.value() != null) {
        live.adopt(EphemerisSerde.fromBytes(record.value()));
      }
    } catch (KafkaException e) {
      LOG.debug("{} offset {} was skipped: {}", record.topic(), record.offset(), e.getMessage());
    }
  }
}
