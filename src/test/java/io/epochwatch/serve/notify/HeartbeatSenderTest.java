package io.epochwatch.serve.notify;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Tests when the heartbeat's address is called, without sleeping through the waits. */
class HeartbeatSenderTest {
  @Test
  void itIsCalledEachMinuteAndOnlyWhileTheMonitorWorks() throws Exception {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    AtomicBoolean works = new AtomicBoolean();
    try (FakeWebhook service = new FakeWebhook();
        HeartbeatSender sender =
            new HeartbeatSender(
                FakeWebhook.destination(service.url()).endpoint(), works::get, registry)) {
      assertThat(sender.beat()).isEqualTo(HeartbeatSender.RETRY);
      assertThat(service.posts).isEmpty();

      works.set(true);
      assertThat(sender.beat()).isBetween(Duration.ofSeconds(50), Duration.ofMinutes(1));
      assertThat(service.posts).hasSize(1);

      service.status = 404;
      assertThat(sender.beat()).isEqualTo(HeartbeatSender.RETRY);
      assertThat(registry.get("epochwatch.heartbeat.failures").counter().count()).isOne();
    }
  }
}
