package io.epochwatch.needs;

import java.util.Arrays;
import java.util.Optional;
import org.opentest4j.TestAbortedException;

/**
 * The kinds of test prerequisite that a machine may not have: real receiver data, or an outside
 * program. A test that needs a missing one is skipped with the reason.
 */
public enum Prerequisite {
  REAL_DATA("Needs real data: "),
  PROGRAM("Needs an outside program: ");

  private final String prefix;

  Prerequisite(String prefix) {
    this.prefix = prefix;
  }

  /**
   * Skips the test with the reason if the prerequisite is absent. In CI the test fails instead,
   * unless {@code excused} is set.
   */
  public void skipUnless(boolean present, String reason, boolean excused) {
    PrerequisiteLog.noteNeed();
    if (present) {
      return;
    }
    if (System.getenv("CI") != null && !excused) {
      throw new AssertionError(prefix + reason);
    }
    throw new TestAbortedException(prefix + reason);
  }

  /** The prerequisite that this skip message names, if any. */
  static Optional<Prerequisite> namedBy(String message) {
    return Arrays.stream(values()).filter(lack -> message.startsWith(lack.prefix)).findFirst();
  }
}
