package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.LogRateLimiter;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.text.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Kafka Streams processor that runs the quality checks of each station. It passes each record
 * of one partition to its station's {@link JournaledEngine} and forwards the results. A record that
 * cannot be read, or that makes the engine fail, goes to the dead-letter topic, so one bad station
 * never stops the others.
 */
final class StationProcessor implements Processor<String, byte[], String, byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(StationProcessor.class);

  /** With this many failures since its last snapshot, the state is at fault and not the records. */
  static final int FAILURES_BEFORE_RESTART = 10;

  private static final int MAX_DEAD_LETTER_BYTES = 500_000;

  private final ProcessMeters meters;
  private final BiFunction<JournaledEngine, StationRecord, JournaledEngine.Outcome> check;
  private final Function<String, @Nullable PublishedHealth> legacyHealth;
  private final Map<String, JournaledEngine> stations = new HashMap<>();
  private final Map<String, Integer> failures = new HashMap<>();
  private final LogRateLimiter warnings = new LogRateLimiter();
  private final LogRateLimiter fencings = new LogRateLimiter();
  private @Nullable ProcessorContext<String, byte[]> context;
  private @Nullable RetiredStations retired;

  StationProcessor(
      ProcessMeters meters,
      BiFunction<JournaledEngine, StationRecord, JournaledEngine.Outcome> check,
      Function<String, @Nullable PublishedHealth> legacyHealth) {
    this.meters = meters;
    this.check = check;
    this.legacyHealth = legacyHealth;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    retired = new RetiredStations(store());
    close();
  }

  /**
   * Drops the engines on the heap, which may be ahead of an aborted transaction or behind another
   * instance.
   */
  @Override
  public void close() {
    meters.stations.addAndGet(-stations.size());
    stations.clear();
    failures.clear();
  }

  @Override
  public void process(Record<String, byte[]> received) {
    meters.records.increment();
    CommitScheduler.ofThisThread().noteRecord(context());
    // Outputs are copies of the input record, and must not inherit the ingester's headers.
    Record<String, byte[]> input = received.withHeaders(null);
    if (input.key() == null || input.key().isEmpty() || input.value() == null) {
      deadLetter(input, "the record has no station or no value");
      return;
    }
    StationRecord record;
    try {
      record = StationRecordSerde.fromBytes(input.value());
    } catch (RuntimeException e) {
      deadLetter(input, String.valueOf(e.getMessage()));
      return;
    }
    JournaledEngine station = stations.get(input.key());
    if (station == null) {
      station = open(input);
    }
    if (!station.admits(received.headers(), record, input.timestamp())) {
      fenced(input);
      return;
    }
    JournaledEngine.Outcome outcome;
    try {
      outcome = check.apply(station, record);
    } catch (RuntimeException | StackOverflowError e) {
      LOG.debug("checking failed", e);
      deadLetter(input, "checking failed: " + e);
      recover(station, input);
      return;
    }
    if (record instanceof Heartbeat beat && beat.state() == LinkState.RETIRED) {
      retire(station, record, outcome, input);
    } else {
      commit(station, record, outcome, input);
      meters.epochs.increment(record instanceof Epoch ? 1 : 0);
    }
    retired().sweep(input.timestamp());
  }

  private void commit(
      JournaledEngine station,
      StationRecord record,
      JournaledEngine.Outcome outcome,
      Record<String, byte[]> in) {
    station.store(record, in.value(), outcome);
    if (outcome.snapshot() != null) {
      failures.remove(in.key());
    }
    sendEvents(outcome, in);
    if (outcome.status() != null) {
      context().forward(in.withValue(outcome.status()), StationStage.STATUS);
    }
  }

  private void retire(
      JournaledEngine station,
      StationRecord record,
      JournaledEngine.Outcome outcome,
      Record<String, byte[]> in) {
    if (station.journal().isEmpty()) {
      station.journal().erase();
    } else {
      station.store(record, in.value(), outcome);
      retired().add(in.key(), in.timestamp());
      sendEvents(outcome, in);
    }
    context().forward(in.<byte[]>withValue(null), StationStage.STATUS);
    stations.remove(in.key());
    failures.remove(in.key());
    meters.stations.decrementAndGet();
  }

  private void sendEvents(JournaledEngine.Outcome outcome, Record<String, byte[]> input) {
    for (byte[] event : outcome.events()) {
      context().forward(input.withValue(event), StationStage.EVENTS);
      meters.events.increment();
      CommitScheduler.ofThisThread().noteEvent(context(), input.timestamp());
    }
    if (outcome.evidence() != null) {
      context().forward(input.withValue(outcome.evidence()), StationStage.EVIDENCE);
    }
    if (outcome.phases() != null) {
      context().forward(input.withValue(outcome.phases()), StationStage.PHASES);
    }
    for (Map.Entry<String, byte[]> each : outcome.history().entrySet()) {
      context()
          .forward(input.withKey(each.getKey()).withValue(each.getValue()), StationStage.HISTORY);
    }
  }

  private JournaledEngine open(Record<String, byte[]> input) {
    JournaledEngine station =
        new JournaledEngine(
            input.key(), new StationJournal(store(), input.key()), meters.stations::get);
    retired().remove(input.key(), input.timestamp());
    try {
      station.open(legacyHealth);
      load(station, input);
    } catch (LaterFormatException e) {
      throw new LaterFormatException(
          "station " + Text.excerpt(input.key()) + ": " + e.getMessage());
    }
    stations.put(input.key(), station);
    meters.stations.incrementAndGet();
    return station;
  }

  private void recover(JournaledEngine station, Record<String, byte[]> input) {
    if (failures.merge(input.key(), 1, Integer::sum) < FAILURES_BEFORE_RESTART) {
      load(station, input);
    } else {
      restart(station, input, "checking keeps failing");
    }
  }

  private void load(JournaledEngine station, Record<String, byte[]> input) {
    try {
      station.load();
    } catch (StreamsException | LaterFormatException e) {
      throw e;
    } catch (RuntimeException e) {
      restart(station, input, e instanceof BadInputException ? e.getMessage() : e.toString());
    }
  }

  private void restart(
      JournaledEngine station, Record<String, byte[]> input, @Nullable String cause) {
    List<byte[]> stored = station.journal().clear();
    byte[] snapshot = stored.isEmpty() ? new byte[0] : stored.get(0);
    deadLetter(input.withValue(snapshot), "the station starts afresh from this state: " + cause);
    failures.remove(input.key());
    station.restart();
  }

  private void fenced(Record<String, byte[]> input) {
    meters.fenced.increment();
    if (fencings.allows()) {
      LOG.warn(
          "{}: passing over the records of an ingester that has lost the station to another",
          Text.excerpt(input.key()));
    }
  }

  private void deadLetter(Record<String, byte[]> input, String cause) {
    meters.deadLetter.increment();
    String place =
        context()
            .recordMetadata()
            .map(at -> at.topic() + "-" + at.partition() + " offset " + at.offset())
            .orElse("a record");
    if (warnings.allows()) {
      String station = Text.excerpt(String.valueOf(input.key()));
      LOG.warn("{} ({}) went to the dead letters: {}", place, station, Text.excerpt(cause));
    }
    byte[] value = input.value();
    // A letter that Kafka refuses for its size would stop the whole partition.
    boolean fits = value == null || value.length <= MAX_DEAD_LETTER_BYTES;
    Record<String, byte[]> letter =
        new Record<>(
            input.key() == null ? null : Text.excerpt(input.key()),
            fits ? value : Arrays.copyOf(value, MAX_DEAD_LETTER_BYTES),
            input.timestamp());
    letter.headers().add("origin", place.getBytes(UTF_8)).add("cause", cause.getBytes(UTF_8));
    context().forward(letter, StationStage.DEAD_LETTERS);
  }

  private KeyValueStore<byte[], byte[]> store() {
    return context().getStateStore(Topic.STATE_STORE);
  }

  private RetiredStations retired() {
    return Objects.requireNonNull(retired);
  }

  private ProcessorContext<String, byte[]> context() {
    return Objects.requireNonNull(context);
  }
}
