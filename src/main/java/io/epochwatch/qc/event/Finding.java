package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GpsTime;
import java.io.IOException;

/** Something that quality control found; an {@link Event} without its station. */
public interface Finding {
  /**
   * The time tag of the epoch at which it is dated, or the time of the heartbeat that told of it.
   */
  GpsTime time();

  EventType type();

  /** Writes the fields that are its own. The reader that its type names reads them back. */
  void writeFields(JsonGenerator json) throws IOException;

  /** A line for the operator who watches a monitor; empty for what is too frequent to tell. */
  default String describe() {
    return "";
  }
}
