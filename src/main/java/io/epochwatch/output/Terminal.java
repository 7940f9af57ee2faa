package io.epochwatch.output;

import io.epochwatch.text.Text;
import java.io.Console;
import java.io.PrintWriter;
import java.nio.file.Path;

/**
 * Prints errors and warnings in the program's one-line form, and says whether the output is a
 * terminal.
 */
public final class Terminal {
  private Terminal() {}

  /** Whether a person is watching. From JDK 22 a console alone does not say so. */
  @SuppressWarnings("SystemConsoleNull")
  public static boolean isWatched() {
    Console console = System.console();
    try {
      return console != null
          && !"dumb".equals(System.getenv("TERM"))
          && (Runtime.version().feature() < 22
              || (boolean) Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** Whether an output's name stands for standard output. */
  public static boolean isNamedBy(Path file) {
    return file.toString().equals("-") || file.toString().equals("/dev/stdout");
  }

  /** Prints an error as one line. The message may contain text from outside. */
  public static void complain(PrintWriter err, String message) {
    err.println("epochwatch: " + Text.printable(message));
  }

  public static void warn(PrintWriter err, String message) {
    complain(err, "warning: " + message);
  }
}
