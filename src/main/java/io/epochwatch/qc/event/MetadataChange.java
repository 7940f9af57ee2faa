package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.epochwatch.gnss.GpsTime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The event for a change in a station's metadata, such as its receiver, antenna or coordinates. Its
 * time is that of the first epoch with the new values.
 */
public record MetadataChange(GpsTime time, List<Field> changes) implements Finding {
  /** One changed field, such as {@code antennaType}. */
  public record Field(String name, String from, String to) {
    /** The change in words. */
    public String describe() {
      return name + " changed from \"" + from + "\" to \"" + to + "\"";
    }
  }

  @Override
  public EventType type() {
    return EventType.METADATA;
  }

  @Override
  public void writeFields(JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("changes");
    for (Field field : changes) {
      json.writeObjectFieldStart(field.name());
      json.writeStringField("from", field.from());
      json.writeStringField("to", field.to());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  static MetadataChange read(GpsTime time, JsonNode json) {
    List<Field> changes = new ArrayList<>();
    for (Map.Entry<String, JsonNode> field : json.required("changes").properties()) {
      JsonNode change = field.getValue();
      changes.add(
          new Field(field.getKey(), change.path("from").asText(), change.path("to").asText()));
    }
    return new MetadataChange(time, changes);
  }

  @Override
  public String describe() {
    return changes.stream()
        .map(
            field ->
                field.name + " from " + new TextNode(field.from) + " to " + new TextNode(field.to))
        .collect(Collectors.joining("; ", "changed: ", ""));
  }
}
