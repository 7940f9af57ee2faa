package io.epochwatch.qc;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchema;
import io.epochwatch.PublishedSchema;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.event.IonosphereChange;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class EventSchemaTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<JsonNode> EVENTS = new ArrayList<>();
  private static final JsonSchema SCHEMA = PublishedSchema.closed("event");

  @BeforeAll
  static void gatherEvents() throws IOException {
    Run live = new Run();
    Eventful.records(1).forEach(live);
    List<Event> events = new ArrayList<>(live.events());
    events.add(
        new Event(
            "TEST",
            Instant.EPOCH,
            new IonosphereChange(Wire.START, IonosphereChange.Level.DISTURBED, 1.2)));
    for (Event event : events) {
      EVENTS.add(JSON.readTree(EventJson.toBytes(event)));
    }
  }

  @Test
  void theEventsOfARealDayAreValidAndHaveTheirOwnIds() throws IOException {
    List<JsonNode> events = new ArrayList<>();
    for (Event event : Run.of("rinex/york0440.15d").events()) {
      events.add(JSON.readTree(EventJson.toBytes(event)));
    }

    assertThat(events).isNotEmpty().allSatisfy(e -> assertThat(SCHEMA.validate(e)).isEmpty());
    assertThat(events.stream().map(event -> event.get("id").asText())).doesNotHaveDuplicates();
  }

  @Test
  void everyTypeOfEventIsValid() {
    assertThat(EVENTS.stream().map(event -> event.get("type").asText()).distinct())
        .containsExactlyInAnyOrder(
            "slip",
            "clock_jump",
            "gap",
            "displacement",
            "link",
            "health",
            "ionosphere",
            "metadata",
            "summary");
    assertThat(EVENTS).allSatisfy(event -> assertThat(SCHEMA.validate(event)).isEmpty());
  }

  @Test
  void theSchemaKnowsEveryFieldThatIsWritten() {
    Set<String> types = new HashSet<>();
    for (JsonNode event : EVENTS) {
      if (types.add(event.get("type").asText())) {
        event
            .fieldNames()
            .forEachRemaining(
                name -> {
                  ObjectNode wrong = event.deepCopy();
                  wrong.putArray(name).addArray();
                  assertThat(SCHEMA.validate(wrong))
                      .as("%s of %s", name, event.get("type"))
                      .isNotEmpty();
                });
      }
    }
    assertThat(types).hasSize(9);
  }

  @Test
  void thePublishedSchemaAcceptsTheAdditionsOfALaterRelease() throws IOException {
    JsonSchema published = PublishedSchema.open("event");
    for (JsonNode event : EVENTS) {
      String later =
          event
              .toString()
              .replaceAll("\"(cause|state|previous|level|period)\":\"", "\"added\":1,$0later_");
      assertThat(published.validate(JSON.readTree(later))).as(later).isEmpty();
    }
    JsonNode storm = EVENTS.get(0).<ObjectNode>deepCopy().put("type", "storm");
    assertThat(published.validate(storm)).isEmpty();
    assertThat(SCHEMA.validate(storm)).isNotEmpty();
  }

  @Test
  void noPublishedSchemaForbidsANewValueOrField() {
    assertThat(PublishedSchema.FOLDER.toFile().listFiles())
        .isNotEmpty()
        .allSatisfy(
            file ->
                assertThat(file)
                    .content()
                    .doesNotContain("\"enum\"", "\"additionalProperties\": false"));
  }

  @Test
  void noTwoEventsShareAnId() {
    assertThat(EVENTS.stream().map(event -> event.get("id").asText())).doesNotHaveDuplicates();
  }

  @Test
  void theTimeIsUtcAndTheTagIsGpsTime() {
    JsonNode jump =
        EVENTS.stream().filter(event -> event.has("milliseconds")).findFirst().orElseThrow();

    assertThat(jump.get("gpsTime").asText()).isEqualTo("2025-03-08T23:53:40");
    assertThat(jump.get("time").asText()).isEqualTo("2025-03-08T23:53:22Z");
  }
}
