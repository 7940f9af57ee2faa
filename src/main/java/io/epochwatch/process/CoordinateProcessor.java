package io.epochwatch.process;

import io.epochwatch.failure.ExplainedException;
import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.kafka.LogRateLimiter;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.coordinates.SeriesPoint;
import io.epochwatch.kafka.coordinates.SeriesRecords;
import io.epochwatch.network.baseline.CoordinateJson;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.process.CoordinateJournal.Header;
import io.epochwatch.process.CoordinateJournal.Headers;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.text.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Kafka Streams processor that checks the stations' coordinates against each other. Every two
 * minutes each station sends its carrier phases (a phase snapshot). The processor gives each
 * snapshot to its {@link CoordinateGroup}, has the groups evaluate the windows that are due, and
 * forwards the solutions. If a group's engine fails, that group starts again with empty state.
 *
 * <p>For live stations, the wait for a missing snapshot is timed by the broker's timestamps, so it
 * does not run out while the stations' processors are stalled. For recordings it is timed by the
 * wall clock, since no record follows their end.
 */
final class CoordinateProcessor implements Processor<String, byte[], String, byte[]> {
  static final Duration CLOCK_STEP = Duration.ofSeconds(5);

  private static final Logger LOG = LoggerFactory.getLogger(CoordinateProcessor.class);

  /** When recordings end, a day of windows can be due. A transaction takes only this much. */
  private static final int SNAPSHOTS_PER_STEP = 1_000;

  private static final Duration CATCH_UP_STEP = Duration.ofMillis(100);

  /** A live snapshot from further in the future is dropped, since its time tag must be wrong. */
  private static final int WINDOWS_AHEAD = 2;

  /** Far more than a snapshot with every satellite of every system. */
  private static final int MAX_SNAPSHOT_BYTES = 64_000;

  private static final int MAX_NAME_LENGTH = 1_000;

  private final CoordinateMeters meters;
  private final List<CoordinateGroup> groups = new ArrayList<>();
  private final LogRateLimiter warnings = new LogRateLimiter();
  private @Nullable ProcessorContext<String, byte[]> context;

  /** What the store holds; null until it has been read. */
  private @Nullable Headers stored;

  /** The schedule that works off the windows that are due; null while there are none. */
  private @Nullable Cancellable catchingUp;

  private long lastNumber;
  private long lastTimestamp;

  CoordinateProcessor(CoordinateMeters meters) {
    this.meters = meters;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    close();
    context.schedule(CLOCK_STEP, PunctuationType.WALL_CLOCK_TIME, nowMillis -> passWallClockTime());
  }

  /** Drops the engines, which may be ahead of an aborted transaction or behind another instance. */
  @Override
  public void close() {
    groups.clear();
    stored = null;
    catchingUp = null;
    lastTimestamp = 0;
  }

  @Override
  public void process(Record<String, byte[]> input) {
    meters.snapshots.increment();
    PhaseSnapshot snapshot = read(input);
    if (snapshot == null) {
      return;
    }
    loadOnce();
    long presentWindow = passBrokerTime(input.timestamp());
    String station = input.key();
    CoordinateGroup own = null;
    if (snapshot.flow() != DataFlow.LEAVING) {
      boolean early =
          snapshot.flow() != DataFlow.RECORDING
              && snapshot.window() > presentWindow + WINDOWS_AHEAD;
      own = early ? null : groupOf(station, snapshot);
      if (own == null || !own.add(station, snapshot.window(), input.value())) {
        meters.untimely.increment();
      }
    }
    for (CoordinateGroup group : groups) {
      if (group != own) {
        group.leave(station);
      }
    }
    if (catchingUp == null) {
      evaluateDueWindows();
    }
    storeHeaders();
  }

  private @Nullable PhaseSnapshot read(Record<String, byte[]> input) {
    String station = input.key();
    byte[] bytes = input.value();
    String cause = "it has no station, no value or no date, or is too large";
    if (station != null
        && !station.isEmpty()
        && station.length() <= MAX_NAME_LENGTH
        && bytes != null
        && bytes.length <= MAX_SNAPSHOT_BYTES) {
      try {
        PhaseSnapshot snapshot = PhaseSnapshot.fromBytes(bytes);
        if (snapshot.window() > 0 && snapshot.window() < Integer.MAX_VALUE) {
          return snapshot;
        }
      } catch (ExplainedException e) {
        cause = String.valueOf(e.getMessage());
      }
    }
    unusable("phases of " + Text.excerpt(String.valueOf(station)) + " are left out", cause);
    return null;
  }

  /** Advances the live groups to a record's timestamp, and returns the window of that time. */
  private long passBrokerTime(long timestamp) {
    // A longer pause is a stall of the whole pipeline, and must not use up the grace period.
    long longestMillis = lastTimestamp == 0 ? 0 : 1000L * PhaseSnapshot.WINDOW_SECONDS;
    long millis = Math.max(0, Math.min(longestMillis, timestamp - lastTimestamp));
    lastTimestamp = timestamp;
    long present =
        PhaseSnapshot.windowOf(LeapSeconds.BUILT_IN.toGps(Instant.ofEpochMilli(timestamp)));
    for (CoordinateGroup group : groups.stream().filter(each -> !each.recorded).toList()) {
      group.windows.passTime(millis);
      if (group.windows.closedWindow() > present + PhaseSnapshot.WINDOWS_PER_HOUR) {
        // The clock has been set back, so every snapshot would come too late.
        remove(group);
      }
    }
    return present;
  }

  private void passWallClockTime() {
    loadOnce();
    for (CoordinateGroup group : groups) {
      if (group.recorded) {
        group.windows.passTime(CLOCK_STEP.toMillis());
      }
    }
    evaluateDueWindows();
  }

  private CoordinateGroup groupOf(String station, PhaseSnapshot snapshot) {
    CoordinateGroup found = null;
    for (CoordinateGroup group : groups) {
      if (group.takes(station, snapshot) && (found == null || group.windows.waitsFor(station))) {
        found = group;
      }
    }
    if (found == null) {
      boolean recorded = snapshot.flow() == DataFlow.RECORDING;
      found =
          new CoordinateGroup(store(), new Header(++lastNumber, snapshot.origin(), recorded, 0, 0));
      groups.add(found);
    }
    return found;
  }

  private void evaluateDueWindows() {
    int budget = SNAPSHOTS_PER_STEP;
    for (CoordinateGroup group : List.copyOf(groups)) {
      try {
        for (int taken = 1; taken > 0 && budget > 0; budget -= taken) {
          taken = group.evaluateNext(this::forward);
        }
        if (group.hasEnded()) {
          group.finish(this::forward);
          remove(group);
        }
      } catch (RuntimeException e) {
        requireCurable(e);
        group.startAfresh();
      }
    }
    storeHeaders();
    if (budget <= 0 && catchingUp == null) {
      catchingUp =
          context()
              .schedule(
                  CATCH_UP_STEP, PunctuationType.WALL_CLOCK_TIME, now -> evaluateDueWindows());
    } else if (budget > 0 && catchingUp != null) {
      catchingUp.cancel();
      catchingUp = null;
    }
  }

  private void remove(CoordinateGroup group) {
    group.erase();
    groups.remove(group);
  }

  private void forward(CoordinateSolution solution) {
    long nowMillis = context().currentSystemTimeMs();
    byte[] json = CoordinateJson.toBytes(solution);
    context().forward(new Record<>(solution.station(), json, nowMillis), CoordinateStage.SOLUTIONS);
    SeriesRecords.of(solution.station(), SeriesPoint.of(solution), json)
        .forEach(
            (key, value) ->
                context().forward(new Record<>(key, value, nowMillis), CoordinateStage.SERIES));
  }

  private void storeHeaders() {
    Headers now = new Headers(lastNumber, groups.stream().map(CoordinateGroup::header).toList());
    if (!now.equals(stored)) {
      CoordinateJournal.writeHeaders(store(), now);
      stored = now;
    }
  }

  /** Reads the groups from the store, and erases those that are damaged. */
  private void loadOnce() {
    if (stored != null) {
      return;
    }
    Headers headers = new Headers(0, List.of());
    try {
      headers = CoordinateJournal.readHeaders(store());
    } catch (RuntimeException e) {
      requireCurable(e);
    }
    List<CoordinateGroup> loaded = new ArrayList<>();
    for (Header header : headers.groups()) {
      try {
        CoordinateGroup group = new CoordinateGroup(store(), header);
        group.load();
        loaded.add(group);
      } catch (RuntimeException e) {
        requireCurable(e);
      }
    }
    groups.addAll(loaded);
    CoordinateJournal.eraseOthers(store(), groups.stream().map(CoordinateGroup::header).toList());
    lastNumber = headers.lastNumber();
    stored = headers;
  }

  /** Reports a failure that empty state cures, and throws any other again. */
  private void requireCurable(RuntimeException failure) {
    if (failure instanceof StreamsException || failure instanceof LaterFormatException) {
      throw failure;
    }
    LOG.debug("the coordinate engine failed", failure);
    unusable("the check of coordinates starts afresh", failure.toString());
  }

  private void unusable(String consequence, String cause) {
    meters.unusable.increment();
    if (warnings.allows()) {
      LOG.warn("{}: {}", consequence, Text.excerpt(cause));
    }
  }

  private KeyValueStore<byte[], byte[]> store() {
    return context().getStateStore(Topic.BASELINE_STORE);
  }

  private ProcessorContext<String, byte[]> context() {
    return Objects.requireNonNull(context);
  }
}
