package io.epochwatch.qc.evidence;

import java.util.ArrayList;
import java.util.List;

/** Gathers the signs of a round. One that was there in the sample before keeps its beginning. */
final class SymptomFlagList {
  private final SkySample before;
  private final long round;
  private final List<SymptomFlag> signs = new ArrayList<>();

  SymptomFlagList(SkySample before, long round) {
    this.before = before;
    this.round = round;
  }

  void add(String name, String subject, double size) {
    SymptomFlag earlier = before.sign(name, subject);
    long since = earlier == null ? round : Math.min(round, earlier.sinceRound());
    signs.add(new SymptomFlag(name, subject, since, (float) size));
  }

  boolean had(String name) {
    return before.sign(name, "") != null;
  }

  List<SymptomFlag> signs() {
    return List.copyOf(signs);
  }
}
