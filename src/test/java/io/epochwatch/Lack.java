package io.epochwatch;

import org.opentest4j.TestAbortedException;

/** What a machine may lack, so that the tests which need it are skipped. */
public enum Lack {
  REAL_DATA("Needs real data: "),
  PROGRAM("Needs an outside program: ");

  private final String prefix;

  Lack(String prefix) {
    this.prefix = prefix;
  }

  /** Skips the test with the reason. In CI it fails instead, unless the lack is on purpose. */
  void skip(String reason, boolean onPurpose) {
    if (System.getenv("CI") != null && !onPurpose) {
      throw new AssertionError(prefix + reason);
    }
    throw new TestAbortedException(prefix + reason);
  }
}
