package io.epochwatch.qc.event;

import io.epochwatch.text.Keyed;

/** The types of station event. The lower-case name is the event's {@code type} field. */
public enum EventType implements Keyed {
  SLIP,
  CLOCK_JUMP,
  DISPLACEMENT,
  GAP,
  LINK,
  HEALTH,
  IONOSPHERE,
  METADATA,
  SUMMARY
}
