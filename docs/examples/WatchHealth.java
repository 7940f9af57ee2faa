import io.epochwatch.events.GnssEvent;
import io.epochwatch.events.GnssEventDeserializer;
import io.epochwatch.events.HealthEvent;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Prints each change of a station's health. It needs only the library epochwatch-events. */
public final class WatchHealth {
  private WatchHealth() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("Give Kafka's address, such as 127.0.0.1:9192.");
      System.exit(2);
    }

    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers", args[0],
            // Kafka remembers how far this group has read, so a restart carries on from there.
            "group.id", "watch-health",
            "auto.offset.reset", "earliest",
            "enable.auto.commit", false,
            // Without this, you also get the events of transactions that a crash rolled back.
            "isolation.level", "read_committed");

    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new GnssEventDeserializer())) {
      consumer.subscribe(List.of("gnss.events"));
      while (true) {
        var records = consumer.poll(Duration.ofSeconds(1));
        records.forEach(record -> handle(record.value()));
        // After the work, so that a crash repeats an event and never loses one.
        if (!records.isEmpty()) {
          consumer.commitSync();
        }
      }
    }
  }

  private static void handle(GnssEvent event) {
    if (event instanceof HealthEvent health) {
      var line = new StringBuilder(health.time() + " " + health.station());
      line.append(" is ").append(health.state().jsonName());
      health.problems().forEach(problem -> line.append(" | ").append(problem.text()));
      System.out.println(line);
    }
  }
}
