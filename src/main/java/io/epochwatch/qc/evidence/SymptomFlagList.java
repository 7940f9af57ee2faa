package io.epochwatch.qc.evidence;

import java.util.ArrayList;
import java.util.List;

/**
 * Collects a station's {@link SymptomFlag}s for one 30 s window. A flag that was already in the
 * previous sample keeps its start time.
 */
final class SymptomFlagList {
  private final SkySample before;
  private final long window;
  private final List<SymptomFlag> flags = new ArrayList<>();

  SymptomFlagList(SkySample before, long window) {
    this.before = before;
    this.window = window;
  }

  void add(String name, String subject, double size) {
    SymptomFlag earlier = before.flag(name, subject);
    long since = earlier == null ? window : Math.min(window, earlier.sinceWindow());
    flags.add(new SymptomFlag(name, subject, since, (float) size));
  }

  boolean had(String name) {
    return before.flag(name, "") != null;
  }

  List<SymptomFlag> flags() {
    return List.copyOf(flags);
  }
}
