package io.epochwatch.serve.notify;

import static io.epochwatch.network.incident.IncidentKind.INTERFERENCE;
import static io.epochwatch.network.incident.IncidentKind.SUN;
import static io.epochwatch.network.incident.IncidentState.CLOSED;
import static io.epochwatch.network.incident.IncidentState.OPEN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Monitor;
import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.Severity;
import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.owned.OwnedTable;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.network.incident.SampleIncidents;
import io.epochwatch.serve.FakeProgress;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.serve.delivery.Channel;
import io.epochwatch.serve.network.Network;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests on a real broker that only one serve instance sends notifications, and that the next
 * continues where it stopped. The clock runs five times as fast, to shorten the wait for grouping.
 */
class SeveralInstancesTest {
  private static final int SPEED = 5;

  @TempDir Path folder;
  private final long zeroMillis = System.currentTimeMillis();
  private final FakeProgress progress = new FakeProgress();
  private final List<Notifier> notifiers = new CopyOnWriteArrayList<>();
  private final Network network =
      new Network(
          () ->
              Instant.ofEpochMilli(zeroMillis + SPEED * (System.currentTimeMillis() - zeroMillis)),
          progress);
  private final List<RuntimeException> failures = new CopyOnWriteArrayList<>();

  @AfterEach
  void closeNotifiers() {
    notifiers.forEach(Notifier::close);
  }

  @Test
  void oneInstanceSendsAndTheNextGoesOnWhereItStopped() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder, 0);
        FakeWebhook receiver = new FakeWebhook()) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers()).withPrefix("trial.");
      Topics.ensure(kafka.withPartitions(1));
      SimpleMeterRegistry first = new SimpleMeterRegistry();
      SimpleMeterRegistry second = new SimpleMeterRegistry();

      OwnedTable one = instance(kafka, receiver, first);
      until(() -> first.get("epochwatch.notify.active").gauge().value() == 1);
      try (OwnedTable other = instance(kafka, receiver, second)) {
        incident(INTERFERENCE, OPEN);
        until(() -> receiver.posts.size() == 1);
        receiver.status = 503;
        incident(SUN, OPEN);
        until(() -> first.get("epochwatch.notify.failing").gauge().value() == 1);
        assertThat(second.get("epochwatch.notify.active").gauge().value()).isZero();

        one.close();
        incident(INTERFERENCE, CLOSED);
        receiver.status = 200;
        until(() -> receiver.posts.size() >= 3);
        assertThat(other.isAlive()).isTrue();
      } finally {
        one.close();
      }
      assertThat(receiver.delivered())
          .containsExactly("Interference firing", "SkyIncident firing", "Interference resolved");
      assertThat(failures).isEmpty();

      try (var producer = new KafkaProducer<String, byte[]>(kafka.producer())) {
        byte[] later = "{\"schema\":2}".getBytes(UTF_8);
        producer.send(new ProducerRecord<>(kafka.name(Topic.NOTIFICATIONS), "x", later)).get();
      }
      try (OwnedTable refusing = instance(kafka, receiver, new SimpleMeterRegistry())) {
        until(() -> !refusing.isAlive());
      }
      assertThat(failures).singleElement().isInstanceOf(LaterFormatException.class);
    }
  }

  private OwnedTable instance(
      KafkaSettings kafka, FakeWebhook receiver, SimpleMeterRegistry registry) {
    NotifyEntry entry =
        AlertFixture.entry("1", FakeWebhook.destination(receiver.url()), Severity.INFO);
    Notifier notifier = new Notifier(network, progress, registry);
    notifier.configure(Map.of(entry, Channel.to(entry.destination())), null);
    notifiers.add(notifier);
    return new OwnedTable(
        kafka, Topic.NOTIFICATIONS, Topic.NOTIFY_GROUP, null, notifier, failures::add);
  }

  private void incident(IncidentKind kind, IncidentState state) {
    network.incidents().take(SampleIncidents.of(kind, state, "A"));
  }

  /** Waits for a condition, and keeps one station's status fresh meanwhile. */
  private void until(Callable<Boolean> condition) {
    await()
        .atMost(Monitor.PATIENCE)
        .until(
            () -> {
              Instant now = Instant.ofEpochMilli(network.nowMillis());
              network.status("A", new FakeStation("A").at(now));
              return condition.call();
            });
  }
}
