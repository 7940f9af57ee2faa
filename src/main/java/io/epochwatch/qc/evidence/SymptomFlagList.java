package io.epochwatch.qc.evidence;

import java.util.ArrayList;
import java.util.List;

/**
 * Collects the symptoms of a whole station in one 30 s window, such as a weak band, while its
 * {@link SkySample} is built. A {@link SymptomFlag} that was already in the previous sample keeps
 * its start time, so that new symptoms can be told from old ones.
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
