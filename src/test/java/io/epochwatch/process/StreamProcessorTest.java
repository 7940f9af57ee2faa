package io.epochwatch.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Monitor;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamProcessorTest {
  /** The first is that of an original thread, and the second that of its replacement. */
  private static final int FAILURES = 2;

  /** A replacement waits out the failed thread's session. The broker allows none shorter. */
  private static final Map<String, Object> TUNING =
      Map.of(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 6_000);

  @TempDir Path folder;

  private final AtomicInteger attempts = new AtomicInteger();

  @Test
  void aFailureThatComesAgainDoesNotEndTheProcess() throws Exception {
    List<Throwable> fatal = new CopyOnWriteArrayList<>();
    Thread.UncaughtExceptionHandler before = Thread.getDefaultUncaughtExceptionHandler();
    // The program's own handler would halt the JVM.
    Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> fatal.add(failure));
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers()).withPartitions(1);
      Topics.ensure(kafka);
      String input = kafka.name(Topic.EVIDENCE);
      try (var producer = new KafkaProducer<String, byte[]>(kafka.producer())) {
        producer.send(new ProducerRecord<>(input, "A", new byte[1])).get();
      }
      Topology topology =
          new Topology()
              .addSource("in", new StringDeserializer(), new ByteArrayDeserializer(), input)
              .addProcessor("fail", Failing::new, "in");
      StreamProcessor.Job job =
          new StreamProcessor.Job(StreamsApplication.NETWORK, topology, TUNING);

      try (var processor =
          new StreamProcessor(kafka, job, folder.resolve("state"), null, fatal::add)) {
        await().dontCatchUncaughtExceptions().atMost(Monitor.PATIENCE).until(this::hasGotThrough);

        assertThat(processor.isAlive()).isTrue();
      }
    } finally {
      Thread.setDefaultUncaughtExceptionHandler(before);
    }
    assertThat(fatal).isEmpty();
  }

  private boolean hasGotThrough() {
    return attempts.get() > FAILURES;
  }

  private final class Failing implements Processor<String, byte[], Void, Void> {
    @Override
    public void process(Record<String, byte[]> record) {
      if (attempts.incrementAndGet() <= FAILURES) {
        throw new IllegalStateException("a failure that passes");
      }
    }
  }
}
