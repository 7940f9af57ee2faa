package io.epochwatch.process;

import io.epochwatch.failure.ExplainedException;
import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.kafka.LogRateLimiter;
import io.epochwatch.kafka.Topic;
import io.epochwatch.network.detection.NetworkEngine;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentJson;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Kafka Streams processor that finds incidents, which are faults that several stations share.
 * It feeds every station's 30 s report of its symptoms (its evidence) to the {@link NetworkEngine},
 * logs it in the {@link NetworkJournal}, and forwards the incidents that result. If the engine
 * fails, its open incidents are closed and it starts again with empty state.
 */
final class NetworkProcessor implements Processor<String, byte[], String, byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(NetworkProcessor.class);
  private static final Duration IDLE_STEP = Duration.ofSeconds(5);

  /** Far more than the evidence of a station at which every satellite is faulty. */
  private static final int MAX_EVIDENCE_BYTES = 32_000;

  private static final int MAX_NAME_LENGTH = 1_000;

  private final NetworkMeters meters;
  private final List<Incident> incidents = new ArrayList<>();
  private final LogRateLimiter warnings = new LogRateLimiter();
  private NetworkEngine engine = new NetworkEngine(incidents::add);
  private @Nullable ProcessorContext<String, byte[]> context;

  /** Null until the store has been read. */
  private @Nullable NetworkJournal journal;

  private boolean hadEvidence;

  NetworkProcessor(NetworkMeters meters) {
    this.meters = meters;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    // The heap's engine may be ahead of an aborted transaction, or behind another instance.
    journal = null;
    context.schedule(IDLE_STEP, PunctuationType.WALL_CLOCK_TIME, this::passTime);
  }

  @Override
  public void process(Record<String, byte[]> input) {
    hadEvidence = true;
    meters.evidence.increment();
    String station = input.key();
    byte[] bytes = input.value();
    if (station == null
        || station.isEmpty()
        || station.length() > MAX_NAME_LENGTH
        || bytes == null
        || bytes.length > MAX_EVIDENCE_BYTES) {
      unusable(String.valueOf(station), "it has no station or no value, or is too large");
      return;
    }
    Evidence evidence;
    try {
      evidence = Evidence.fromBytes(bytes);
    } catch (ExplainedException e) {
      unusable(station, String.valueOf(e.getMessage()));
      return;
    }
    run(
        new NetworkJournal.Entry(station, input.timestamp(), bytes),
        input.timestamp(),
        () ->
            meters.untimely.increment(engine.accept(station, evidence, input.timestamp()) ? 0 : 1));
  }

  private void passTime(long nowMillis) {
    journal();
    if (!hadEvidence && engine.awaitsTime()) {
      long millis = IDLE_STEP.toMillis();
      run(new NetworkJournal.Entry("", millis, new byte[0]), nowMillis, () -> engine.idle(millis));
    }
    hadEvidence = false;
  }

  private void run(NetworkJournal.Entry entry, long timestamp, Runnable step) {
    NetworkJournal stored = journal();
    incidents.clear();
    try {
      step.run();
      if (stored.isSnapshotDue()) {
        stored.replace(engine.snapshot());
      } else {
        stored.add(entry);
      }
    } catch (StreamsException e) {
      throw e;
    } catch (RuntimeException e) {
      // Close the open incidents, or they would suppress their stations' alerts for ever.
      load();
      incidents.clear();
      engine.abandon();
      startAfresh(e);
    }
    for (Incident incident : incidents) {
      context().forward(new Record<>(incident.id(), IncidentJson.toBytes(incident), timestamp));
    }
  }

  private NetworkJournal journal() {
    if (journal == null) {
      load();
    }
    return Objects.requireNonNull(journal);
  }

  private void load() {
    journal = new NetworkJournal(context().getStateStore(Topic.NETWORK_STORE));
    engine = new NetworkEngine(incidents::add);
    try {
      journal.read(
          snapshot -> engine = NetworkEngine.restore(snapshot, incidents::add), this::replay);
    } catch (StreamsException | LaterFormatException e) {
      throw e;
    } catch (RuntimeException e) {
      startAfresh(e);
    }
  }

  private void replay(NetworkJournal.Entry entry) {
    if (entry.station().isEmpty()) {
      engine.idle(entry.millis());
    } else {
      engine.accept(entry.station(), Evidence.fromBytes(entry.evidence()), entry.millis());
    }
  }

  private void startAfresh(RuntimeException cause) {
    meters.unusable.increment();
    LOG.debug("the network engine failed", cause);
    if (warnings.allows()) {
      LOG.warn("the search for incidents starts afresh: {}", Text.excerpt(cause.toString()));
    }
    engine = new NetworkEngine(incidents::add);
    journal().startAfresh(engine.snapshot());
  }

  private void unusable(String station, String cause) {
    meters.unusable.increment();
    if (warnings.allows()) {
      LOG.warn("evidence of {} is left out: {}", Text.excerpt(station), Text.excerpt(cause));
    }
  }

  private ProcessorContext<String, byte[]> context() {
    return Objects.requireNonNull(context);
  }
}
