package io.epochwatch.ntrip;

import static org.awaitility.Awaitility.await;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import io.netty.channel.EventLoop;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A test helper that opens a {@link Link}, decodes its data, and records its epochs and states. */
final class RecordedLink implements Link.Listener, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  final List<Epoch> epochs = new CopyOnWriteArrayList<>();
  final List<LinkState> states = new CopyOnWriteArrayList<>();
  final AtomicLong bytes = new AtomicLong();
  volatile String detail = "";

  private final NtripClient client = new NtripClient(1);
  private final EventLoop loop = client.nextLoop();
  private final RtcmDecoder decoder =
      new RtcmDecoder(WeekSource.onDate(Alloy.DATE), LeapSeconds.BUILT_IN, this::decoded);
  private final Link link;

  RecordedLink(String url) {
    this(SourceUrl.parse(url), null, 60);
  }

  RecordedLink(SourceUrl url, @Nullable Gga gga, double stallSeconds) {
    link = client.link(loop, url, gga, stallSeconds, this);
    loop.execute(link::open);
  }

  static void until(Callable<Boolean> condition) {
    await().atMost(PATIENCE).pollInterval(Duration.ofMillis(10)).until(condition);
  }

  void awaitState(LinkState state) {
    until(() -> states.contains(state));
  }

  StreamCounts counts() {
    return loop.submit(decoder::takeCounts).syncUninterruptibly().getNow();
  }

  private void decoded(StationRecord record) {
    if (record instanceof Epoch epoch) {
      epochs.add(epoch);
      link.observed(epoch.time());
    }
  }

  @Override
  public void data(ByteBuffer data) {
    int length = data.remaining();
    decoder.accept(data, Epoch.NO_ARRIVAL);
    bytes.addAndGet(length);
  }

  @Override
  public void disconnected() {
    decoder.flush();
  }

  @Override
  public void changed(LinkState state, String newDetail) {
    detail = newDetail;
    states.add(state);
  }

  @Override
  public void close() {
    loop.submit(link::close).syncUninterruptibly();
    client.close();
  }
}
