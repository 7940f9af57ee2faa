package io.epochwatch.needs;

import java.util.Arrays;
import java.util.Optional;
import org.opentest4j.TestAbortedException;

/** What a machine may lack, so that the tests which need it are skipped. */
public enum Lack {
  REAL_DATA("Needs real data: "),
  PROGRAM("Needs an outside program: ");

  private final String prefix;

  Lack(String prefix) {
    this.prefix = prefix;
  }

  /**
   * Skips the test with the reason unless the thing is present. In CI, where all should be present,
   * it fails instead, unless the lack is excused.
   */
  public void skipUnless(boolean present, String reason, boolean excused) {
    Ledger.noteNeed();
    if (present) {
      return;
    }
    if (System.getenv("CI") != null && !excused) {
      throw new AssertionError(prefix + reason);
    }
    throw new TestAbortedException(prefix + reason);
  }

  /** The lack for which a test was skipped with this message. */
  static Optional<Lack> namedBy(String message) {
    return Arrays.stream(values()).filter(lack -> message.startsWith(lack.prefix)).findFirst();
  }
}
