package io.epochwatch.ntrip;

import io.epochwatch.station.LinkState;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The entry point of the NTRIP client. It creates a {@link Link} for each stream and fetches
 * sourcetables. All connections share a few Netty event loops, so thousands of streams need only a
 * few threads.
 */
public final class NtripClient implements AutoCloseable {
  private static final int SOURCETABLE_SECONDS = 60;

  private final EventLoopGroup loops;
  private final Dialer dialer = new Dialer();
  private final SessionLimitDetector sessions = new SessionLimitDetector();

  public NtripClient(int threads) {
    loops =
        new MultiThreadIoEventLoopGroup(
            threads, new DefaultThreadFactory("ntrip", true), NioIoHandler.newFactory());
  }

  /** Returns the event loop for a new link, chosen round-robin. */
  public EventLoop nextLoop() {
    return loops.next();
  }

  /**
   * Creates a link, which connects when {@link Link#open} is called.
   *
   * @param gga the position to send to the caster, if any
   * @param stallSeconds the least time without an observation after which to reconnect
   */
  public Link link(
      EventLoop loop,
      SourceUrl url,
      @Nullable Gga gga,
      double stallSeconds,
      Link.Listener listener) {
    return new Link(dialer, sessions, loop, url, gga, stallSeconds, listener);
  }

  /** Fetches a caster's sourcetable. The future fails with a {@link LinkFailure}. */
  public CompletableFuture<Sourcetable> sourcetable(Server caster) {
    CompletableFuture<Sourcetable> result = new CompletableFuture<>();
    EventLoop loop = loops.next();
    loop.execute(
        () -> new Fetch(NtripRequest.first(new SourceUrl(caster, "")), loop, result).start());
    return result;
  }

  @Override
  public void close() {
    loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
    dialer.close();
  }

  private final class Fetch implements Connection.Listener {
    private final Sourcetable.Reader reader = new Sourcetable.Reader();
    private final NtripRequest request;
    private final EventLoop loop;
    private final CompletableFuture<Sourcetable> result;
    private final Connection connection;
    private @Nullable Future<?> timeout;

    Fetch(NtripRequest request, EventLoop loop, CompletableFuture<Sourcetable> result) {
      this.request = request;
      this.loop = loop;
      this.result = result;
      this.connection = new Connection(request, this);
    }

    void start() {
      dialer.dial(connection, loop);
    }

    @Override
    public void accepted() {
      LinkFailure slow =
          new LinkFailure(
              LinkState.STALLED, "the sourcetable took over " + SOURCETABLE_SECONDS + " s");
      timeout = loop.schedule(() -> connection.fail(slow), SOURCETABLE_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    public void body(ByteBuffer bytes) {
      reader.accept(bytes);
      if (reader.isComplete()) {
        connection.fail(new LinkFailure(LinkState.CLOSED, "the sourcetable has ended"));
      }
    }

    @Override
    public void ended(LinkFailure failure) {
      Connection.cancel(timeout);
      if (request.version2() && request.mayChangeVersionAfter(failure)) {
        new Fetch(request.inOtherVersion(), loop, result).start();
        return;
      }
      try {
        result.complete(reader.finish());
      } catch (LinkFailure incomplete) {
        boolean bodyEnded = timeout != null && failure.state() == LinkState.CLOSED;
        result.completeExceptionally(bodyEnded ? incomplete : failure);
      }
    }
  }
}
