import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Prints each change of a station's health. It needs only kafka-clients and jackson-databind. */
public final class WatchHealth {
  private static final ObjectMapper JSON = new ObjectMapper();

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
    var text = new StringDeserializer();
    try (var consumer = new KafkaConsumer<>(settings, text, text)) {
      consumer.subscribe(List.of("gnss.events"));
      while (true) {
        var records = consumer.poll(Duration.ofSeconds(1));
        records.forEach(WatchHealth::handle);
        // After the work, so that a crash repeats an event and never loses one.
        if (!records.isEmpty()) {
          consumer.commitSync();
        }
      }
    }
  }

  private static void handle(ConsumerRecord<String, String> record) {
    JsonNode event;
    try {
      event = JSON.readTree(String.valueOf(record.value()));
    } catch (IOException e) {
      System.err.printf("Skipped %d@%d: not JSON%n", record.partition(), record.offset());
      return;
    }
    if (!event.path("type").asText().equals("health")) {
      return;
    }
    var line = new StringBuilder(event.path("time").asText());
    line.append(' ').append(event.path("station").asText());
    line.append(" is ").append(event.path("state").asText());
    for (JsonNode problem : event.path("problems")) {
      line.append(" | ").append(problem.path("text").asText());
    }
    System.out.println(line);
  }
}
