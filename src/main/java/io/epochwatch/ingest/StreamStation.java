package io.epochwatch.ingest;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.epochwatch.config.StationOptions;
import io.epochwatch.config.StreamSource;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.ntrip.Link;
import io.epochwatch.ntrip.LinkFailure;
import io.epochwatch.ntrip.NtripClient;
import io.epochwatch.ntrip.SourceUrl;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads one station from an NTRIP or TCP stream. It decodes the RTCM 3 bytes that its {@link Link}
 * receives, limits their rate, and passes the records to a {@link StationOutput}. It also sends the
 * heartbeats that report the link's state, from which the processor detects outages. All of its
 * work runs on one Netty event loop, so it needs no locks.
 */
final class StreamStation implements Station, Link.Listener, EventLoopTimer.Ticking {
  private static final Logger LOG = LoggerFactory.getLogger(StreamStation.class);

  private static final long SILENT_NANOS = Heartbeat.SILENT_SECONDS * 1_000_000_000L;

  /**
   * An epoch whose last message has not come is emitted after this time, at the next pause of
   * {@link #LULL_NANOS} in the data.
   */
  private static final long PENDING_NANOS = 3_000_000_000L;

  private static final long LULL_NANOS = 500_000_000L;

  /** No link has this much latency, so such time tags come from a recording or a wrong clock. */
  private static final double FARTHEST_TAG_SECONDS = 600;

  private final StreamSource source;
  private final StationOptions options;
  private final EventLoopTimer timer;
  private final IngestContext context;
  private final StationOutput output;
  private final EphemerisPoolClient ephemerides;
  private final StationNavigation navigation;
  private final Link link;
  private final TokenBucket rateLimit;
  private final SourcetableRowCheck rowCheck = new SourcetableRowCheck();
  private final ReplayDetector replayDetector = new ReplayDetector();
  private final CountsSinceLastEpoch sinceLastEpoch = new CountsSinceLastEpoch();
  private RtcmDecoder decoder;

  private LinkState state = LinkState.CONNECTING;
  private String detail = "";
  private long nextHeartbeatNanos;
  private long lastHeartbeatNanos;
  private long lastObservationNanos;
  private long lastDataNanos;
  private long pendingSinceNanos;
  private boolean mayHavePending;
  private boolean paused;
  private boolean opened;

  /**
   * Set from the end of a recording until a new epoch comes. Meanwhile the station is reported as
   * ended whatever the link does, since losing a caster that owes no more data is no outage.
   */
  private boolean ended;

  private boolean throttled;
  private boolean failedBefore;
  private int recordsOfRead;
  private List<String> lastNotices = List.of();
  private boolean farTagsReported;
  private @Nullable String farTagsNotice;

  StreamStation(
      StreamSource source, NtripClient client, EventLoopTimer timer, IngestContext context) {
    this.source = source;
    this.options = source.options();
    this.timer = timer;
    this.context = context;
    this.output = context.output(source.station());
    this.navigation = new StationNavigation(context.navigation().of(options), options);
    this.ephemerides =
        context
            .ephemerides()
            .clientFor(
                source.station(), options, !isRecording(), navigation::current, this::forwarded);
    this.link = client.link(timer.loop, source.url(), options.gga(), options.stallSeconds(), this);
    this.decoder = newDecoder();
    // A recording may arrive at any speed. The outbox's backpressure limits it instead.
    int usual = isRecording() ? Integer.MAX_VALUE : TokenBucket.DEFAULT_BYTES_PER_SECOND;
    Integer chosen = options.maxBytesPerSecond();
    this.rateLimit = new TokenBucket(chosen == null ? usual : chosen, System.nanoTime());
  }

  StreamStation start() {
    timer.loop.execute(
        () -> {
          long now = System.nanoTime();
          lastObservationNanos = now;
          nextHeartbeatNanos = now + untilFirstHeartbeatNanos();
          timer.stations.add(this);
          send(options.settings());
          heartbeat(now);
          openUnlessLoading(now);
        });
    return this;
  }

  /** A recording waits for its orbits, since it may be over before they are loaded. */
  private void openUnlessLoading(long now) {
    lastObservationNanos = now;
    if (!navigation.isAwaited()) {
      opened = true;
      link.open();
    }
  }

  /**
   * Spreads the stations' heartbeats over the seconds of the heartbeat period. Those in the same
   * second are sent together to save requests to Kafka, and at the half second, after that second's
   * epochs.
   */
  private long untilFirstHeartbeatNanos() {
    long slot = Math.floorMod(source.station().hashCode(), NANOSECONDS.toSeconds(HEARTBEAT_NANOS));
    return MILLISECONDS.toNanos(
        1000 * slot + Math.floorMod(500 - System.currentTimeMillis(), 1000));
  }

  SourceUrl url() {
    return source.url();
  }

  boolean hasDelivered() {
    return !options.ephemeridesOnly() && rowCheck.hasEpoch();
  }

  /** Gives the station its row in the caster's sourcetable, or null. */
  void listAs(Sourcetable.@Nullable Stream row) {
    rowCheck.listAs(row);
  }

  @Override
  public void update(StationSettings settings) {
    timer.loop.execute(
        () -> {
          ephemerides.accept(settings);
          send(settings);
        });
  }

  @Override
  public Future<?> stop() {
    return timer.loop.submit(
        () -> {
          timer.stations.remove(this);
          link.close();
          flush();
          heartbeat(System.nanoTime());
          output.finish();
        });
  }

  @Override
  public void data(ByteBuffer bytes) {
    int length = bytes.remaining();
    context.meters().receivedBytes.increment(length);
    lastDataNanos = System.nanoTime();
    if (!mayHavePending) {
      mayHavePending = true;
      pendingSinceNanos = lastDataNanos;
    }
    recordsOfRead = 0;
    try {
      decoder.accept(bytes, System.currentTimeMillis());
    } catch (RuntimeException e) {
      decoderFailed(e);
    }
    rateLimit.charge(length, recordsOfRead, lastDataNanos);
    applyBackpressure(lastDataNanos);
  }

  @Override
  public void disconnected() {
    context.meters().disconnects.increment();
    paused = false;
    flush();
    replayDetector.disconnected();
  }

  @Override
  public void recordingEnded() {
    if (!isRecording()) {
      return;
    }
    try {
      decoder.finish();
    } catch (RuntimeException e) {
      decoderFailed(e);
      return;
    }
    ended = true;
    link.end();
    decoder = newDecoder();
  }

  @Override
  public void changed(LinkState newState, String newDetail) {
    state = newState;
    detail = newDetail;
    if (ended && state != LinkState.ENDED) {
      return;
    }
    if (!options.ephemeridesOnly()) {
      heartbeat(System.nanoTime());
    } else if (state != LinkState.UP && state != LinkState.ENDED) {
      LOG.warn("{}, a source of ephemerides: {}", source.station(), detail);
    }
  }

  @Override
  public void tick(long now) {
    if (!opened) {
      openUnlessLoading(now);
    } else if (paused) {
      applyBackpressure(now);
    } else if (mayHavePending
        && now - pendingSinceNanos >= PENDING_NANOS
        && now - lastDataNanos >= LULL_NANOS) {
      flush();
    }
    if (now - nextHeartbeatNanos >= 0) {
      nextHeartbeatNanos += HEARTBEAT_NANOS * (1 + (now - nextHeartbeatNanos) / HEARTBEAT_NANOS);
      heartbeat(now);
    } else if (now - lastObservationNanos >= SILENT_NANOS
        && now - lastHeartbeatNanos >= SILENT_NANOS) {
      heartbeat(now);
    }
  }

  @Override
  public String insteadOfObservations() {
    return sinceLastEpoch.describe();
  }

  private boolean isRecording() {
    return options.date() != null;
  }

  private RtcmDecoder newDecoder() {
    WeekSource week =
        options.date() == null ? WeekSource.fromArrival() : WeekSource.onDate(options.date());
    return new RtcmDecoder(week, options.settings().leapSeconds(), this::decoded);
  }

  private void decoded(StationRecord record) {
    recordsOfRead++;
    if (record instanceof Epoch epoch) {
      boolean repeated = isRecording() && replayDetector.repeats(epoch.time());
      sinceLastEpoch.epoch((lastDataNanos - lastObservationNanos) / 1e9);
      lastObservationNanos = repeated ? lastObservationNanos : lastDataNanos;
      pendingSinceNanos = lastDataNanos;
      link.observed(epoch.time());
      if (repeated) {
        return;
      }
      ended = false;
      noticeFarTag(epoch);
    }
    rowCheck.accept(record);
    ephemerides.accept(record);
    send(record);
  }

  private void noticeFarTag(Epoch epoch) {
    if (farTagsReported || isRecording() || epoch.rowCount() == 0) {
      return;
    }
    GpsTime now = options.settings().leapSeconds().toGps(Instant.now());
    double aheadSeconds = epoch.time().secondsSince(now);
    if (Math.abs(aheadSeconds) > FARTHEST_TAG_SECONDS) {
      farTagsReported = true;
      farTagsNotice =
          "the time tags are "
              + Math.round(Math.abs(aheadSeconds) / 60)
              + (aheadSeconds > 0 ? " min ahead of" : " min behind")
              + " this machine's clock; if the stream is a recording, give --date";
      LOG.warn("{}: {}", source.station(), farTagsNotice);
    }
  }

  private void forwarded(Ephemeris ephemeris) {
    if (ephemeris instanceof StateVectorEphemeris glonass
        && glonass.channel() != Signal.NO_CHANNEL) {
      decoder.assumeChannel(glonass.satellite(), glonass.channel());
    }
    send(ephemeris);
  }

  private void send(StationRecord record) {
    if (options.ephemeridesOnly()) {
      return;
    }
    if (isRecording() && !(record instanceof Heartbeat)) {
      output.put(record);
    } else {
      output.offer(record);
    }
  }

  /**
   * Pauses reading while the stream exceeds its rate, or a recording has to wait for Kafka or for
   * the next day's orbits. No data is lost, since TCP makes the sender wait.
   */
  private void applyBackpressure(long now) {
    boolean tooFast = rateLimit.isExceeded(now);
    boolean waits = isRecording() && (context.outbox().isBusy() || navigation.isAwaited());
    if (waits && state == LinkState.UP) {
      lastObservationNanos = now;
    }
    if (tooFast && !paused) {
      context.meters().throttles.increment();
      throttled = true;
    }
    if (paused != (tooFast || waits)) {
      paused = !paused;
      lastDataNanos = now;
      pendingSinceNanos = now;
      link.setReading(!paused);
    }
  }

  private void flush() {
    mayHavePending = false;
    try {
      decoder.flush();
    } catch (RuntimeException e) {
      decoderFailed(e);
    }
  }

  /** Reconnects with a fresh decoder. The link's back-off bounds the cost of a repeating fault. */
  private void decoderFailed(RuntimeException failure) {
    context.meters().decoderFailures.increment();
    LOG.error("{}: decoding failed: {}", source.station(), failure, failedBefore ? null : failure);
    failedBefore = true;
    decoder = newDecoder();
    link.fail(new LinkFailure(LinkState.BAD_RESPONSE, "decoding failed; the log has the cause"));
  }

  private void heartbeat(long now) {
    lastHeartbeatNanos = now;
    StreamCounts counts = decoder.takeCounts();
    sinceLastEpoch.add(counts);
    if (ended && counts.bytes() == 0 && counts.notices().isEmpty()) {
      // The decoder was replaced at the end of the recording, so repeat its last notices.
      counts = counts.withNotices(lastNotices);
    }
    lastNotices = counts.notices();
    if (options.ephemeridesOnly() && counts.frames() > 0) {
      link.observed(new GpsTime(0));
    }
    if (throttled) {
      throttled = paused;
      counts =
          counts.withNotices(
              List.of("the stream is faster than max-bytes-per-second and is held back"));
    }
    if (farTagsNotice != null) {
      counts = counts.withNotices(List.of(farTagsNotice));
      farTagsNotice = null;
    }
    counts = counts.withNotices(navigation.notices()).withNotices(rowCheck.notices(counts));
    double silentSeconds = Math.max(0, (now - lastObservationNanos) / 1_000_000) / 1e3;
    LinkState reported = ended ? LinkState.ENDED : state;
    String cause =
        switch (reported) {
          case UP, CONNECTING -> sinceLastEpoch.describe(silentSeconds);
          case ENDED -> "";
          default -> detail;
        };
    send(
        new Heartbeat(
            System.currentTimeMillis(), source.caster(), reported, cause, silentSeconds, counts));
  }
}
