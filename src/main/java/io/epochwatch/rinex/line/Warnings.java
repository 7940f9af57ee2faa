package io.epochwatch.rinex.line;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Collects the warnings of a RINEX reader. Each distinct message is kept once, with the first line
 * on which it occurred, up to a limit of {@value #MAX_KEPT} messages.
 */
public final class Warnings {
  private static final int MAX_KEPT = 50;

  private final Set<String> seen = new HashSet<>();
  private final List<String> messages = new ArrayList<>();

  private boolean overflowed;

  public void add(Line where, String warning) {
    add(where.number, warning);
  }

  public void add(long line, String warning) {
    if (seen.size() < MAX_KEPT && seen.add(warning)) {
      messages.add("line " + line + ": " + warning);
    } else if (!overflowed && !seen.contains(warning)) {
      overflowed = true;
      messages.add("line " + line + ": warnings past the first " + MAX_KEPT + " are not listed");
    }
  }

  public List<String> list() {
    return List.copyOf(messages);
  }
}
