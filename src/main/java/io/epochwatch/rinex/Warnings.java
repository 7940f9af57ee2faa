package io.epochwatch.rinex;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What a reader passed over, each thing once, with the line on which it first showed. */
final class Warnings {
  private static final int MAX_KEPT = 50;

  private final Set<String> seen = new HashSet<>();
  private final List<String> messages = new ArrayList<>();

  void add(Line where, String warning) {
    if (seen.size() < MAX_KEPT && seen.add(warning)) {
      messages.add("line " + where.number + ": " + warning);
    }
  }

  List<String> list() {
    return List.copyOf(messages);
  }
}
