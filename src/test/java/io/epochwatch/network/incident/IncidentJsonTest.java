package io.epochwatch.network.incident;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import io.epochwatch.PublishedSchema;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Tests that an incident's JSON matches its schema and reads back unchanged. */
class IncidentJsonTest {
  private final JsonSchema schema = PublishedSchema.closed("incident");

  @Test
  void everyKindAndStateFitsTheSchemaAndIsReadBackWhole() throws IOException {
    for (IncidentKind kind : IncidentKind.values()) {
      for (IncidentState state : IncidentState.values()) {
        Incident incident = SampleIncidents.of(kind, state, "B", "A \"<é>\"");
        byte[] json = IncidentJson.toBytes(incident);

        assertThat(schema.validate(new ObjectMapper().readTree(json))).isEmpty();
        assertThat(IncidentJson.read(json)).isEqualTo(incident);
      }
    }
  }

  @Test
  void anUnknownFieldIsIgnoredAndAnUnknownKindIsSkipped() {
    Incident incident = SampleIncidents.of(IncidentKind.SUN, IncidentState.OPEN, "A");
    String json = new String(IncidentJson.toBytes(incident), UTF_8);

    assertThat(read(json.replace("\"kind\"", "\"more\":[1],\"kind\""))).isEqualTo(incident);
    for (String other : List.of(json.replace("\"sun\"", "\"moon\""), json + "{}", "", "[", "7")) {
      assertThat(read(other)).as(other).isNull();
    }
  }

  private static Incident read(String json) {
    return IncidentJson.read(json.getBytes(UTF_8));
  }
}
