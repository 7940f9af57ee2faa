package io.epochwatch.serve.network;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A station's latest events, on three shelves so that a burst of slips pushes out no outage. */
final class EventLog {
  static final int CHANGES = 20;
  static final int FINDINGS = 20;

  private static final int SUMMARIES = 2;

  private final List<LoggedEvent> changes = new ArrayList<>();
  private final List<LoggedEvent> findings = new ArrayList<>();
  private final List<LoggedEvent> summaries = new ArrayList<>();

  synchronized void add(LoggedEvent event) {
    switch (event.type()) {
      case "health", "metadata", "displacement" -> keep(changes, CHANGES, event);
      case "summary" -> keep(summaries, SUMMARIES, event);
      default -> keep(findings, FINDINGS, event);
    }
  }

  synchronized void forEach(Consumer<LoggedEvent> action) {
    changes.forEach(action);
    findings.forEach(action);
    summaries.forEach(action);
  }

  /** The last to arrive are kept, so that events with a wrong date cannot stay for ever. */
  private static void keep(List<LoggedEvent> shelf, int capacity, LoggedEvent event) {
    if (!shelf.contains(event)) {
      shelf.add(event);
    }
    if (shelf.size() > capacity) {
      shelf.remove(0);
    }
  }
}
