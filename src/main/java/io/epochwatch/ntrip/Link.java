package io.epochwatch.ntrip;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.retry.ExponentialBackoff;
import io.epochwatch.station.LinkState;
import io.netty.channel.EventLoop;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one NTRIP or raw TCP stream connected, by opening a new {@link Connection} with exponential
 * back-off whenever the last one fails or stalls. It also sends GGA, and falls back to the other
 * NTRIP version if the caster rejects the first. The link does not decode the data: its owner does,
 * and calls {@link #observed} for each valid epoch. After a failure, the {@link LinkState} keeps
 * showing the cause until the next such call.
 *
 * <p>All calls to the link and to its listener happen on the link's event loop.
 */
public final class Link {
  /**
   * The back-off is reset only after a connection has delivered epochs for this long. A caster that
   * accepts and soon closes is therefore not retried at full speed.
   */
  private static final long SUSTAINED_NANOS = TimeUnit.SECONDS.toNanos(30);

  private static final int GGA_SECONDS = 10;

  /** Receives the link's data and its changes of state. */
  public interface Listener {
    /** Bytes of the stream, free of transfer coding, valid only during the call. */
    void data(ByteBuffer bytes);

    /** The connection is gone, so no more of a half-delivered epoch will come. */
    void disconnected();

    /** The caster announced a recording, and all of it has come. */
    default void recordingEnded() {}

    void changed(LinkState state, String detail);

    /** Describes, as a clause, the data since the last epoch. Empty if that is not known. */
    default String insteadOfObservations() {
      return "";
    }
  }

  private final Dialer dialer;
  private final SessionLimitDetector sessions;
  private final EventLoop loop;
  private final @Nullable Gga gga;
  private final StallTimeout stallTimeout;
  private final Listener listener;
  private final ExponentialBackoff backoff = new ExponentialBackoff();
  private NtripRequest request;
  private boolean triedBothVersions;
  private boolean triedAllSpellings;
  private boolean hasDelivered;
  private boolean closed;
  private @Nullable Future<?> retryTimer;
  private LinkState state = LinkState.CONNECTING;
  private String detail = "";
  private @Nullable Attempt attempt;

  Link(
      Dialer dialer,
      SessionLimitDetector sessions,
      EventLoop loop,
      SourceUrl url,
      @Nullable Gga gga,
      double stallSeconds,
      Listener listener) {
    this.dialer = dialer;
    this.sessions = sessions;
    this.loop = loop;
    this.request = NtripRequest.first(url).at(gga);
    this.gga = gga;
    this.stallTimeout = new StallTimeout(stallSeconds);
    this.listener = listener;
  }

  /** Makes the first attempt. */
  public void open() {
    if (!closed) {
      attempt = new Attempt();
      dialer.dial(attempt.connection, loop);
    }
  }

  /** Reports that the owner has decoded a valid epoch. Only this sets the link's state to up. */
  public void observed(GpsTime tag) {
    stallTimeout.observe(tag);
    hasDelivered = true;
    if (attempt != null && !attempt.connection.isClosed()) {
      attempt.observed();
      change(LinkState.UP, "");
    }
  }

  /** Stops or resumes reading, which holds the sender back through TCP. */
  public void setReading(boolean reading) {
    if (attempt != null) {
      attempt.setReading(reading);
    }
  }

  /** Drops the connection for a cause that the owner has found; the link tries again later. */
  public void fail(LinkFailure failure) {
    if (attempt != null) {
      attempt.connection.fail(failure);
    }
  }

  /** Marks the end of a recording. The connection's silence is then not treated as a stall. */
  public void end() {
    if (attempt != null) {
      attempt.cancelTimers();
    }
    change(LinkState.ENDED, "");
  }

  public void close() {
    closed = true;
    Connection.cancel(retryTimer);
    if (attempt != null) {
      attempt.connection.close();
      attempt.cancelTimers();
    }
  }

  private void change(LinkState newState, String newDetail) {
    if (newState != state || !newDetail.equals(detail)) {
      state = newState;
      detail = newDetail;
      listener.changed(state, detail);
    }
  }

  private void retry(LinkFailure failure) {
    if (request.mayChangeVersionAfter(failure)) {
      request = request.inOtherVersion();
      if (!triedBothVersions && failure.state() != LinkState.UNREACHABLE) {
        triedBothVersions = true;
        open();
        return;
      }
    }
    if (failure.state() == LinkState.UNKNOWN_MOUNTPOINT && !hasDelivered) {
      request = request.inNextSpelling();
      triedAllSpellings |= request.spelling() == 0;
      if (!triedAllSpellings) {
        open();
        return;
      }
    }
    retryTimer =
        loop.schedule(
            this::open,
            backoff.nextWait(ReconnectPolicy.after(failure.state())).toMillis(),
            TimeUnit.MILLISECONDS);
    change(failure.state(), failure.detail());
  }

  private final class Attempt implements Connection.Listener {
    private final Connection connection = new Connection(request, this);
    private final BodySniffer sniffer = new BodySniffer();
    private @Nullable Future<?> ggaTimer;
    private @Nullable Future<?> stallTimer;
    private SessionLimitDetector.@Nullable Request session;
    private boolean wasAccepted;
    private boolean reading = true;
    private boolean hasObservation;
    private boolean dataSinceObservation;
    private long firstObservationNanos;
    private long lastObservationNanos;

    @Override
    public void requested() {
      session = sessions.requested(request.url());
    }

    @Override
    public void accepted() {
      wasAccepted = true;
      lastObservationNanos = System.nanoTime();
      checkStall();
      if (gga != null) {
        Runnable report = () -> connection.send(gga.sentence(Instant.now()));
        ggaTimer = loop.scheduleAtFixedRate(report, 0, GGA_SECONDS, TimeUnit.SECONDS);
      }
    }

    @Override
    public void body(ByteBuffer bytes) {
      sniffer.check(bytes);
      dataSinceObservation = true;
      listener.data(bytes);
    }

    @Override
    public void recordingEnded() {
      listener.recordingEnded();
    }

    @Override
    public void ended(LinkFailure failure) {
      cancelTimers();
      if (hasObservation && lastObservationNanos - firstObservationNanos >= SUSTAINED_NANOS) {
        backoff.reset();
      }
      listener.disconnected();
      retry(withSessionHint(failure));
    }

    private LinkFailure withSessionHint(LinkFailure failure) {
      if (session != null && !wasAccepted) {
        sessions.refused(session);
      } else if (session != null && failure.state() == LinkState.CLOSED) {
        return new LinkFailure(LinkState.CLOSED, failure.detail() + sessions.hint(session));
      }
      return failure;
    }

    void observed() {
      lastObservationNanos = System.nanoTime();
      dataSinceObservation = false;
      if (!hasObservation) {
        hasObservation = true;
        firstObservationNanos = lastObservationNanos;
      }
    }

    void setReading(boolean wanted) {
      if (wanted != reading) {
        reading = wanted;
        connection.setReading(wanted);
        if (wanted && !dataSinceObservation) {
          // We had paused reading, so the silence does not count towards a stall.
          lastObservationNanos = System.nanoTime();
        }
      }
    }

    private void checkStall() {
      double limitSeconds = stallTimeout.seconds();
      double leftSeconds = limitSeconds - (System.nanoTime() - lastObservationNanos) / 1e9;
      if (leftSeconds > 0 || (!reading && !dataSinceObservation)) {
        // The limit shrinks once the interval is learnt, so look again before it is due.
        double waitSeconds = Math.max(0.1, Math.min(leftSeconds, 5));
        stallTimer =
            loop.schedule(this::checkStall, (long) (waitSeconds * 1e3), TimeUnit.MILLISECONDS);
      } else {
        connection.fail(new LinkFailure(LinkState.STALLED, stallCause()));
      }
    }

    /** Names no duration, because the text is shown beside the station's own time of silence. */
    private String stallCause() {
      if (dataSinceObservation) {
        String instead = listener.insteadOfObservations();
        return "data came, but no RTCM 3 observations" + (instead.isEmpty() ? "" : ": " + instead);
      }
      if (gga != null && !hasDelivered && connection.isForwarded()) {
        return "connected, but no data; %s allows no tunnel, and may not pass on the position (GGA)"
            .formatted(request.url().server().proxy());
      }
      boolean mayWantGga = gga == null && !hasDelivered && !request.url().mountpoint().isEmpty();
      return "connected, but no data" + (mayWantGga ? "; a virtual station needs a position" : "");
    }

    void cancelTimers() {
      Connection.cancel(ggaTimer);
      Connection.cancel(stallTimer);
    }
  }
}
