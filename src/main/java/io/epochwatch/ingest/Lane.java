package io.epochwatch.ingest;

import io.netty.channel.EventLoop;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** An event loop and its stations. One timer serves them all, since each wake-up costs. */
final class Lane implements AutoCloseable {
  private static final int TICK_MILLIS = 100;

  final EventLoop loop;

  /** Confined to the loop. */
  final Set<StreamStation> stations = new LinkedHashSet<>();

  private final Future<?> timer;

  Lane(EventLoop loop) {
    this.loop = loop;
    timer = loop.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void tick() {
    long now = System.nanoTime();
    for (StreamStation station : stations) {
      station.tick(now);
    }
  }

  @Override
  public void close() {
    timer.cancel(false);
  }
}
