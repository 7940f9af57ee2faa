package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * The event for a change in a station's metadata, such as its receiver, antenna or coordinates. Its
 * time is that of the first epoch with the new values.
 */
public record MetadataChange(GpsTime time, List<Field> changes) implements Finding {
  /** One changed field, such as {@code antennaType}. */
  public record Field(String name, String from, String to) {
    /** The change in an operator's words, with the old and the new value. */
    public String describe() {
      String change = " changed from \"" + from + "\" to \"" + to + "\"";
      return switch (name) {
        case "receiverType" -> "the receiver" + change;
        case "receiverFirmware" -> "the firmware" + change;
        case "receiverSerial" -> "the receiver's serial number" + change;
        case "antennaType" -> "the antenna" + change;
        case "antennaSerial" -> "the antenna's serial number" + change;
        case "stationId" -> "the station ID" + change;
        case "position" -> "the declared position" + describeMove("X, Y, Z");
        case "eccentricity" -> "the antenna's offset" + describeMove("east, north, up");
        default -> name + change;
      };
    }

    private String describeMove(String axes) {
      double meters = vector(to).minus(vector(from)).length();
      return " changed by %s m, from %s to %s (%s)".formatted(Text.brief(meters), from, to, axes);
    }

    private static Vector3 vector(String numbers) {
      double[] values =
          Stream.of(numbers.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
      return new Vector3(values[0], values[1], values[2]);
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
}
