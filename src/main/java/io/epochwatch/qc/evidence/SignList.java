package io.epochwatch.qc.evidence;

import java.util.ArrayList;
import java.util.List;

/** Gathers the signs of a round. One that was there in the sample before keeps its beginning. */
final class SignList {
  private final Sample before;
  private final long round;
  private final List<Sign> signs = new ArrayList<>();

  SignList(Sample before, long round) {
    this.before = before;
    this.round = round;
  }

  void add(String name, String subject, double size) {
    Sign earlier = before.sign(name, subject);
    long since = earlier == null ? round : Math.min(round, earlier.sinceRound());
    signs.add(new Sign(name, subject, since, (float) size));
  }

  boolean had(String name) {
    return before.sign(name, "") != null;
  }

  List<Sign> signs() {
    return List.copyOf(signs);
  }
}
