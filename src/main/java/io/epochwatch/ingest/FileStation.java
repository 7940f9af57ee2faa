package io.epochwatch.ingest;

import io.epochwatch.config.StationOptions;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads one station's RTCM captures or RINEX files into Kafka on a thread of its own, at full speed
 * or paced by the time tags. Unlike a live stream it can wait while Kafka is busy, so it never
 * drops an epoch. After a restart it skips the epochs that are already in Kafka.
 */
final class FileStation implements Station {
  /** The caster name in the heartbeats of a station that is read from files. */
  static final String CASTER = "file";

  private static final Logger LOG = LoggerFactory.getLogger(FileStation.class);
  private static final int MOST_WARNINGS_SHOWN = 5;
  private static final long SLEEP_NANOS = 100_000_000;
  private static final long RETRY_NANOS = 1_000_000_000;
  private static final long BUSY_SLEEP_NANOS = 10_000_000;

  /** Paced reading skips a longer gap in the data, such as a receiver clock's jump by days. */
  private static final double LONGEST_WAIT_SECONDS = 300;

  private final Source.Files source;
  private final StationOptions options;
  private final IngestContext context;
  private final Semaphore readPermits;
  private final Supplier<@Nullable GpsTime> lastInKafka;
  private final StationOutput output;
  private final EphemerisPoolClient ephemerides;
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private final AtomicReference<@Nullable StationSettings> newSettings = new AtomicReference<>();
  private volatile boolean stopping;

  private long epochsToSkip;
  private long sentEpochs;
  private long lastHeartbeatNanos;
  private long dueNanos;
  private @Nullable GpsTime lastTime;

  /**
   * Creates a station that has yet to be started.
   *
   * @param readPermits limits how many stations read their files at full speed at once
   * @param lastInKafka returns the time of the station's last epoch in Kafka, or null if it has
   *     none
   */
  FileStation(
      Source.Files source,
      IngestContext context,
      Semaphore readPermits,
      Supplier<@Nullable GpsTime> lastInKafka) {
    this.source = source;
    this.options = source.options();
    this.context = context;
    this.readPermits = readPermits;
    this.lastInKafka = lastInKafka;
    this.output = context.output(source.name());
    // The files are read together with their nav, so only the pool has more to give.
    this.ephemerides =
        context
            .ephemerides()
            .clientFor(source.name(), options, false, time -> List.of(), this::send);
  }

  FileStation start() {
    Thread thread = new Thread(this::run, "ingest-file");
    thread.setDaemon(true);
    thread.start();
    return this;
  }

  /** Completes when the station's last record is in the outbox. */
  CompletableFuture<Void> done() {
    return done;
  }

  @Override
  public void update(StationSettings settings) {
    newSettings.set(settings);
    var unused = done.thenRun(this::sendNewSettings);
  }

  @Override
  public Future<?> stop() {
    stopping = true;
    return done;
  }

  private void run() {
    try {
      readPermits.acquireUninterruptibly();
      try {
        GpsTime last = awaitLastInKafka();
        epochsToSkip = last == null || stopping ? 0 : epochsUpTo(last);
        if (!isPaced()) {
          read();
        }
      } finally {
        readPermits.release();
      }
      if (isPaced()) {
        read();
      }
    } catch (CancellationException stopped) {
      LOG.debug("{}: stopped before the end of its files", source.name());
    } catch (RuntimeException e) {
      context.meters().decoderFailures.increment();
      LOG.error("{}: reading failed", source.name(), e);
      heartbeat(LinkState.BAD_RESPONSE, "reading failed; the log has the cause", StreamCounts.NONE);
    } finally {
      done.complete(null);
    }
  }

  private @Nullable GpsTime awaitLastInKafka() {
    for (boolean first = true; !stopping; first = false) {
      try {
        return lastInKafka.get();
      } catch (ExplainedException e) {
        if (first) {
          LOG.warn("{} waits for Kafka: {}", source.name(), e.getMessage());
        }
        sleep(RETRY_NANOS);
      }
    }
    throw new CancellationException();
  }

  private boolean isPaced() {
    return Double.isFinite(options.speed());
  }

  /** Counts the epochs up to and including the one at this time. Returns 0 if there is none. */
  private long epochsUpTo(GpsTime last) {
    long count = source.search(epoch -> epoch.time().equals(last)).epochsToMatch();
    if (count > 0) {
      LOG.info("{}: the first {} epochs are already in Kafka", source.name(), count);
    }
    return count;
  }

  private void read() {
    waitWhileBusy();
    boolean resumed = epochsToSkip > 0;
    send(options.settings());
    ReadResult result = source.files().read(this::accept);
    result.warnings().forEach(warning -> LOG.warn("{}", warning));
    source.files().navigationDamage().forEach(problem -> LOG.warn("{}", problem));
    String damage =
        result.damage().stream()
            .limit(3)
            .map(FileProblem::toString)
            .collect(Collectors.joining("; "));
    if (!damage.isEmpty()) {
      LOG.warn("{}", damage);
    }
    // An earlier run that got to the end has reported the counts.
    StreamCounts counts = resumed && sentEpochs == 0 ? null : result.streamCounts();
    heartbeat(
        result.epochs() == 0 && result.partial() ? LinkState.BAD_RESPONSE : LinkState.ENDED,
        damage.isEmpty() && result.epochs() == 0 ? "there were no observations" : damage,
        Objects.requireNonNullElse(counts, StreamCounts.NONE).withNotices(notices(result)));
  }

  /** Lists what the reader left out, and its first warnings. The log has all of the warnings. */
  private static List<String> notices(ReadResult result) {
    List<String> notices = new ArrayList<>();
    result.leftOut().forEach((reason, count) -> notices.add("left out: " + reason.describe(count)));
    result.warnings().stream().limit(MOST_WARNINGS_SHOWN).forEach(notices::add);
    if (result.warnings().size() > MOST_WARNINGS_SHOWN) {
      notices.add(
          Text.count(result.warnings().size() - MOST_WARNINGS_SHOWN, "more warning")
              + " in the log");
    }
    return notices;
  }

  private void accept(StationRecord record) {
    if (stopping) {
      throw new CancellationException();
    }
    if (epochsToSkip > 0) {
      epochsToSkip -= record instanceof Epoch ? 1 : 0;
      return;
    }
    if (record instanceof Epoch epoch) {
      if (sentEpochs++ == 0) {
        heartbeat(LinkState.UP, "", StreamCounts.NONE);
      }
      pace(epoch.time());
      waitWhileBusy();
      sendNewSettings();
      heartbeatIfDue();
    }
    ephemerides.accept(record);
    send(record);
  }

  private void pace(GpsTime time) {
    double stepSeconds = lastTime == null ? Double.NaN : time.secondsSince(lastTime);
    lastTime = time;
    if (stepSeconds >= 0 && stepSeconds <= LONGEST_WAIT_SECONDS) {
      dueNanos += (long) (stepSeconds / options.speed() * 1e9);
    } else {
      dueNanos = System.nanoTime();
    }
    while (dueNanos - System.nanoTime() > 0) {
      sleep(Math.min(SLEEP_NANOS, dueNanos - System.nanoTime()));
      heartbeatIfDue();
    }
  }

  private void waitWhileBusy() {
    while (context.outbox().isBusy()) {
      sleep(BUSY_SLEEP_NANOS);
    }
  }

  private void sleep(long nanos) {
    if (stopping) {
      throw new CancellationException();
    }
    LockSupport.parkNanos(nanos);
  }

  private void sendNewSettings() {
    StationSettings settings = newSettings.getAndSet(null);
    if (settings != null) {
      ephemerides.accept(settings);
      send(settings);
    }
  }

  private void heartbeatIfDue() {
    if (System.nanoTime() - lastHeartbeatNanos >= HEARTBEAT_NANOS) {
      heartbeat(LinkState.UP, "", StreamCounts.NONE);
    }
  }

  /** Always reports zero silence: missing epochs in a file are a gap in the data, not an outage. */
  private void heartbeat(LinkState state, String detail, StreamCounts counts) {
    lastHeartbeatNanos = System.nanoTime();
    send(new Heartbeat(System.currentTimeMillis(), CASTER, state, detail, 0, counts));
  }

  private void send(StationRecord record) {
    if (!options.ephemeridesOnly()) {
      output.put(record);
    }
  }
}
