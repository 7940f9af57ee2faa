package io.epochwatch.events;

import java.util.Map;

/**
 * A station's receiver, antenna, coordinates or other metadata have changed.
 *
 * @param changes by the name of the field, such as {@code antennaType}
 */
public record MetadataEvent(Envelope envelope, String station, Map<String, Change> changes)
    implements StationEvent {
  /** The old and the new value of one field. */
  public record Change(String from, String to) {
    static Change read(Fields json) {
      return new Change(json.text("from"), json.text("to"));
    }
  }

  static MetadataEvent read(Envelope envelope, Fields json) {
    return new MetadataEvent(
        envelope,
        json.text("station"),
        json.map("changes", (changes, field) -> Change.read(changes.object(field))));
  }
}
