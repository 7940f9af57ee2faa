package io.epochwatch.ingest;

import io.epochwatch.config.IngestSection;
import io.epochwatch.failure.UnavailableException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.input.navigation.NavigationCache;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.LogRateLimiter;
import io.epochwatch.kafka.StationReader;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import io.epochwatch.ntrip.NtripClient;
import io.epochwatch.ntrip.SourceUrl;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.Retirement;
import io.epochwatch.station.StationSettings;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The ingest role, which reads NTRIP streams, TCP streams and files, and writes their records to
 * {@code gnss.epochs}. Several ingesters share the stations through a {@link GroupMember}. One
 * control thread starts and stops stations so that they match the configuration, the casters'
 * sourcetables and the partitions that this ingester owns.
 */
public final class Ingester implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Ingester.class);
  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final long TICK_MILLIS = 200;
  private static final int TICKS_PER_POLL = 5;

  private record Running(Source source, Station station) {}

  private final KafkaSettings kafka;
  private final IngestContext context;
  private final NtripClient client = new NtripClient(Math.max(1, CORES / 4));
  private final TopicFollower ephemerisFollower;
  private final Roster roster;
  private final SourcetableCache sourcetables;

  private final GroupMember member;
  private final Map<EventLoop, EventLoopTimer> loopTimers = new ConcurrentHashMap<>();
  private final Map<String, Running> running = new ConcurrentHashMap<>();
  private final Semaphore fileReadPermits = new Semaphore(CORES);
  private final ScheduledExecutorService control =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("ingest-control", true));
  private final Future<?> timer;
  private final LogRateLimiter errors = new LogRateLimiter();
  private volatile ConfiguredStations configured;
  private long ticks;
  private volatile GroupMember.Assignment assignment = GroupMember.Assignment.NONE;
  private volatile boolean joined;
  private volatile boolean outdated;
  private volatile boolean ready;

  /**
   * Starts ingesting. The topics must exist.
   *
   * @param instanceId for static group membership: a restarted process gets its stations back at
   *     once
   */
  public Ingester(
      ConfiguredStations configured,
      KafkaSettings kafka,
      @Nullable String instanceId,
      MeterRegistry registry) {
    this.configured = configured;
    this.kafka = kafka;
    IngestSection section = configured.config().ingest();
    IngestMeters meters = new IngestMeters(registry);
    meters.gauge("stations", "Stations that this ingester reads", running::size);
    Outbox outbox = new Outbox(this::producer, kafka::name, section.bufferBytes(), meters);
    EphemerisExchange exchange = new EphemerisExchange(outbox, meters);
    ephemerisFollower =
        TopicFollower.follow(kafka, Topic.EPHEMERIDES, TopicFollower.ALL, exchange::adopt);
    NavigationCache cache = new NavigationCache(configured.cacheFolder());
    NavigationFeeds navigation = new NavigationFeeds(cache, section.navigationRefresh(), meters);
    context =
        new IngestContext(outbox, exchange, navigation, () -> this.configured.antennas(), meters);
    roster = new Roster(kafka, section.group(), outbox);
    sourcetables = new SourcetableCache(client, meters, () -> outdated = true);

    member = new GroupMember(kafka, section.group(), instanceId, this::assign).start();
    timer = control.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Whether the ingester has joined its group and started the stations that it owns. */
  public boolean isReady() {
    return ready;
  }

  /** Whether every thread and timer that it needs is still running. */
  public boolean isAlive() {
    return !timer.isDone()
        && context.outbox().isAlive()
        && member.isAlive()
        && roster.isAlive()
        && ephemerisFollower.isAlive()
        && loopTimers.values().stream().allMatch(EventLoopTimer::isAlive);
  }

  GroupMember.Assignment ownedPartitions() {
    return assignment;
  }

  private Producer<byte[], byte[]> producer() {
    return new KafkaProducer<>(
        kafka.producer(), new ByteArraySerializer(), new ByteArraySerializer());
  }

  /**
   * Applies a new assignment. Stations that were lost are stopped and their records flushed first,
   * because the next owner's records must come after ours in Kafka.
   */
  private void assign(GroupMember.Assignment next) {
    assignment = next;
    joined = true;
    outdated = true;
    try {
      if (!running.keySet().stream().allMatch(next::owns)) {
        control.submit(() -> stop(each -> !next.owns(each.source.name()))).get();
        context.outbox().flush(Duration.ofSeconds(5));
      }
    } catch (ExecutionException | RejectedExecutionException e) {
      LOG.debug("the stations were not handed over", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void tick() {
    if (control.isShutdown()) {
      // This tick waited for the lock while close() ran, and must not start the stations again.
      return;
    }
    try {
      if (ticks++ % TICKS_PER_POLL == 0) {
        pollForChanges();
      }
      if (outdated && roster.isLoaded()) {
        // Cleared first, so that a change that arrives during the work causes another pass.
        outdated = false;
        reconcile();
      }
    } catch (RuntimeException e) {
      outdated = true;
      if (errors.allows()) {
        LOG.error("the list of stations could not be applied, and will be tried again", e);
      }
    }
  }

  /** Applies an edited configuration. Stations that it does not affect keep their connections. */
  public void reconfigure(ConfiguredStations next) {
    configured = next;
    outdated = true;
    context.meters().configReloads.increment();
  }

  /**
   * Lets a serve role in another process know why an edit was refused. Null withdraws the report.
   */
  public void reportRefusedEdit(@Nullable String reason) {
    roster.reportRefusedEdit(reason);
  }

  private void pollForChanges() {
    Duration period = configured.config().ingest().sourcetableRefresh();
    sourcetables.refresh(configured.config().patterns(), period);
    sourcetables.refreshRows(streamsThatHaveDelivered(), period);
    context.ephemerides().prune();
  }

  /** A request before a stream is up could take the one connection that a receiver allows. */
  private List<SourceUrl> streamsThatHaveDelivered() {
    List<SourceUrl> urls = new ArrayList<>();
    for (Running each : running.values()) {
      if (each.station instanceof StreamStation stream && stream.hasDelivered()) {
        urls.add(stream.url());
      }
    }
    return urls;
  }

  /** Stops, retires, updates and starts stations until the running ones are the wanted ones. */
  private void reconcile() {
    boolean hasJoined = joined;
    GroupMember.Assignment owned = ownedPartitions();
    Map<String, Source> wanted = configured.sources(sourcetables::of, roster.matchedByPattern());
    wanted.keySet().removeIf(name -> !owned.owns(name));
    stop(
        each -> {
          Source source = wanted.get(each.source.name());
          return source == null || !source.identity().equals(each.source.identity());
        });
    roster
        .stations()
        .forEach(
            (name, caster) -> {
              Source source = wanted.get(name);
              if (owned.owns(name) && (source == null || source.options().ephemeridesOnly())) {
                context.output(name).retire(caster);
                roster.remove(name);
              }
            });
    wanted.values().forEach(this::run);
    ready |= hasJoined;
  }

  private void run(Source source) {
    Running old = running.get(source.name());
    StationSettings settings = source.options().settings();
    if (old != null && !old.source.options().settings().equals(settings)) {
      old.station.update(settings);
    }
    if (!source.options().ephemeridesOnly()) {
      roster.add(source.name(), source.caster(), !configured.names(source.name()));
    }
    Station station = old == null ? start(source) : old.station;
    if (station instanceof StreamStation stream) {
      stream.listAs(sourcetables.rowOf(stream.url()));
    }
    running.put(source.name(), new Running(source, station));
  }

  private Station start(Source source) {
    if (source instanceof Source.Stream stream) {
      EventLoopTimer loopTimer = loopTimers.computeIfAbsent(client.nextLoop(), EventLoopTimer::new);
      return new StreamStation(stream.stream(), client, loopTimer, context).start();
    }
    return new FileStation(
            (Source.Files) source, context, fileReadPermits, () -> lastEpochInKafka(source.name()))
        .start();
  }

  private @Nullable GpsTime lastEpochInKafka(String station) {
    try {
      // After an edit of its source, the station's last records may still be on their way.
      if (!context.outbox().flush(Duration.ofSeconds(5))) {
        throw new UnavailableException("Kafka is not taking records", null);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    AtomicReference<@Nullable GpsTime> last = new AtomicReference<>();
    StationReader.read(
        kafka,
        station,
        new GpsTime(Long.MIN_VALUE),
        new GpsTime(Long.MAX_VALUE),
        record -> {
          if (record instanceof Epoch epoch) {
            last.set(epoch.time());
          } else if (record instanceof Heartbeat beat
              && Retirement.isFinal(beat, System.currentTimeMillis())) {
            last.set(null);
          }
        });
    return last.get();
  }

  private synchronized void stop(Predicate<Running> which) {
    List<Future<?>> ends = new ArrayList<>();
    for (Running each : List.copyOf(running.values())) {
      if (which.test(each)) {
        running.remove(each.source.name());
        ends.add(each.station.stop());
      }
    }
    try {
      for (Future<?> end : ends) {
        end.get(10, TimeUnit.SECONDS);
      }
    } catch (ExecutionException | TimeoutException e) {
      LOG.warn("a station did not stop in good order: {}", e.toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    control.shutdown();
    synchronized (this) {
      stop(each -> true);
      loopTimers.values().forEach(EventLoopTimer::close);
    }
    context.navigation().close();
    context.outbox().close();
    member.close();
    client.close();
    roster.close();
    ephemerisFollower.close();
  }
}
