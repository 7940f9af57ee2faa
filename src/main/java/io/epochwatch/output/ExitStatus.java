package io.epochwatch.output;

/** What a command's exit status tells a script. */
public final class ExitStatus {
  public static final int DONE = 0;

  /** A quality limit that the user asked for failed. */
  public static final int LIMIT_FAILED = 1;

  /** Bad usage or unusable input. */
  public static final int BAD_INPUT = 2;

  /** A fault of the program, or no memory. The JVM's ExitOnOutOfMemoryError gives the same. */
  public static final int CRASH = 3;

  private ExitStatus() {}
}
