package io.epochwatch.serve.network;

import io.epochwatch.qc.event.EventType;
import io.epochwatch.text.Keyed;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A station's latest events, on three shelves so that a burst of slips pushes out no outage. */
final class EventLog {
  static final int CHANGES = 20;
  static final int FINDINGS = 20;

  private static final int SUMMARIES = 2;

  private final Shelf changes = new Shelf(CHANGES, new ArrayList<>());
  private final Shelf findings = new Shelf(FINDINGS, new ArrayList<>());
  private final Shelf summaries = new Shelf(SUMMARIES, new ArrayList<>());

  synchronized void add(LoggedEvent event) {
    EventType type = Keyed.find(EventType.class, event.type());
    Shelf shelf =
        type == null
            ? findings
            : switch (type) {
              case IONOSPHERE, HEALTH, METADATA, DISPLACEMENT -> changes;
              case SLIP, CLOCK_JUMP, GAP, LINK -> findings;
              case SUMMARY -> summaries;
            };
    shelf.keep(event);
  }

  synchronized void forEach(Consumer<LoggedEvent> action) {
    changes.events.forEach(action);
    findings.events.forEach(action);
    summaries.events.forEach(action);
  }

  private record Shelf(int capacity, List<LoggedEvent> events) {
    /** The last to arrive are kept, so that events with a wrong date cannot stay for ever. */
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
