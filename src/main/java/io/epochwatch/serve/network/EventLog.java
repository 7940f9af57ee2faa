package io.epochwatch.serve.network;

import io.epochwatch.qc.event.EventType;
import io.epochwatch.text.Keyed;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps one station's latest events in memory, for the API and the status page. Changes of state,
 * summaries and all other events have separate bounded buffers, so that a burst of cycle slips
 * cannot push out an outage.
 */
final class EventLog {
  static final int CHANGES = 20;
  static final int FINDINGS = 20;

  private static final int SUMMARIES = 2;

  private final Buffer changes = new Buffer(CHANGES, new ArrayList<>());
  private final Buffer findings = new Buffer(FINDINGS, new ArrayList<>());
  private final Buffer summaries = new Buffer(SUMMARIES, new ArrayList<>());

  synchronized void add(LoggedEvent event) {
    EventType type = Keyed.find(EventType.class, event.type());
    Buffer buffer =
        type == null
            ? findings
            : switch (type) {
              case IONOSPHERE, HEALTH, METADATA, DISPLACEMENT -> changes;
              case SLIP, CLOCK_JUMP, GAP, LINK -> findings;
              case SUMMARY -> summaries;
            };
    buffer.keep(event);
  }

  synchronized void forEach(Consumer<LoggedEvent> action) {
    changes.events.forEach(action);
    findings.events.forEach(action);
    summaries.events.forEach(action);
  }

  private record Buffer(int capacity, List<LoggedEvent> events) {
    /**
     * Keeps the events that arrived last, whatever their time, so that an event with a wrong date
     * cannot stay for ever.
     */
    void keep(LoggedEvent event) {
      if (!events.contains(event)) {
        events.add(event);
      }
      if (events.size() > capacity) {
        events.remove(0);
      }
    }
  }
}
