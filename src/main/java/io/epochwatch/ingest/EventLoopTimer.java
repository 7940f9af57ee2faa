package io.epochwatch.ingest;

import io.epochwatch.kafka.LogRateLimiter;
import io.netty.channel.EventLoop;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A 100 ms timer on one Netty event loop, which drives the heartbeats and time-outs of all {@link
 * StreamStation}s on that loop. They share one timer because a wake-up for each station would cost
 * more CPU. An exception from one station does not stop the others.
 */
final class EventLoopTimer implements AutoCloseable {
  /** A station that is called at every tick. */
  interface Ticking {
    void tick(long nowNanos);
  }

  private static final Logger LOG = LoggerFactory.getLogger(EventLoopTimer.class);
  private static final int TICK_MILLIS = 100;

  final EventLoop loop;

  /** May be used only on the event loop's thread. */
  final Set<Ticking> stations = new LinkedHashSet<>();

  private final Future<?> timer;
  private final LogRateLimiter warnings = new LogRateLimiter();

  EventLoopTimer(EventLoop loop) {
    this.loop = loop;
    timer = loop.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** False once an error has ended the timer, and with it the heartbeats. */
  boolean isAlive() {
    return !timer.isDone();
  }

  private void tick() {
    long now = System.nanoTime();
    for (Ticking station : stations) {
      try {
        station.tick(now);
      } catch (RuntimeException e) {
        if (warnings.allows()) {
          LOG.error("the timer of a station failed; the others go on", e);
        }
      }
    }
  }

  @Override
  public void close() {
    timer.cancel(false);
  }
}
