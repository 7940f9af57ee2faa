package io.epochwatch.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.text.Text;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Objects;

/**
 * Reports an internal error, such as a bug or running out of memory. It prints one line instead of
 * a stack trace, and gives the exit status {@link ExitStatus#CRASH}.
 */
public final class Crash {
  /** Set in the environment, this adds the stack trace. */
  private static final String DEBUG = "EPOCHWATCH_DEBUG";

  private static final String MORE_MEMORY = "; give it more, as with EPOCHWATCH_JAVA_OPTS=-Xmx4g";

  /** Causes may form a circle. */
  private static final int DEEPEST_CAUSE = 20;

  private Crash() {}

  /** From now on, a failure that ends any thread ends the process. */
  public static void endProcessOnUncaught() {
    // Made now, since there may be no memory to make them with then.
    byte[] outOfMemoryLine = ("epochwatch: out of memory" + MORE_MEMORY + "\n").getBytes(UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, UTF_8);
    Runtime runtime = Runtime.getRuntime();
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          // The threads that fail after the first wait here for the end.
          synchronized (Crash.class) {
            try {
              tell(err, failure);
            } catch (OutOfMemoryError e) {
              System.err.write(outOfMemoryLine, 0, outOfMemoryLine.length);
            } finally {
              // Halt, since a shutdown hook would close the services and exit with status 0.
              runtime.halt(ExitStatus.CRASH);
            }
          }
        });
  }

  /** Whether the JVM itself failed, whatever the failure was then wrapped in. */
  public static boolean isFatal(Throwable failure) {
    return origin(failure) instanceof Error;
  }

  /** Prints the line, and returns the exit status. */
  public static int tell(PrintWriter err, Throwable failure) {
    return tell(err, "", failure);
  }

  /** The same after a {@code lead} that says where it happened. */
  public static int tell(PrintWriter err, String lead, Throwable failure) {
    Terminal.complain(err, lead + describe(failure));
    if (System.getenv(DEBUG) != null) {
      failure.printStackTrace(err);
    }
    err.flush();
    return ExitStatus.CRASH;
  }

  public static String describe(Throwable failure) {
    Throwable origin = origin(failure);
    if (origin instanceof OutOfMemoryError) {
      return "out of memory (" + origin.getMessage() + ")" + MORE_MEMORY;
    }
    String place =
        Arrays.stream(origin.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("io.epochwatch."))
            .findFirst()
            .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
            .orElse("");
    return "internal error: "
        + Text.excerpt(Text.withoutPasswords(origin.toString()))
        + place
        + "; please report it, with the trace that "
        + DEBUG
        + "=1 prints";
  }

  /** The first error among the causes, or else the last cause. */
  private static Throwable origin(Throwable failure) {
    Throwable origin = failure;
    for (int depth = 0; depth < DEEPEST_CAUSE && !(origin instanceof Error); depth++) {
      origin = Objects.requireNonNullElse(origin.getCause(), origin);
    }
    return origin;
  }
}
