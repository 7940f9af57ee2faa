package io.epochwatch.qc.event;

import io.epochwatch.gnss.GpsTime;
import java.util.List;

/** A station describes itself differently from this epoch on. */
public record MetadataChange(GpsTime time, List<Field> changes) implements Finding {
  /** One changed field, such as {@code antennaType}. */
  public record Field(String name, String from, String to) {
    /** The change in words. */
    public String describe() {
      return name + " changed from \"" + from + "\" to \"" + to + "\"";
    }
  }
}
