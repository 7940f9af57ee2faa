package io.epochwatch.input.file;

import io.epochwatch.failure.ExplainedException;
import io.epochwatch.rinex.line.RinexException;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.nio.file.Path;

/**
 * A fault that kept an input file, or a part of it, from being read: the file, the line and the
 * cause, as they are shown to the user.
 *
 * @param line counted from 1 in the uncompressed text; zero where no line is to blame
 */
public record FileProblem(Path file, long line, String cause) {
  public static FileProblem of(Path file, Exception failure) {
    if (failure instanceof RinexException damage) {
      return new FileProblem(file, damage.line(), damage.reason());
    }
    String cause =
        failure instanceof IOException io
            ? ExplainedException.describe(io)
            : String.valueOf(failure.getMessage());
    String prefix = file + ": ";
    return new FileProblem(
        file, 0, cause.startsWith(prefix) ? cause.substring(prefix.length()) : cause);
  }

  /** A path with no control characters, which a terminal would obey. */
  public static String printable(Path file) {
    return Text.withoutControls(file.toString(), '?');
  }

  /** Such as {@code a.crx, line 12: the file ends in the middle of an epoch}. */
  @Override
  public String toString() {
    return printable(file) + (line > 0 ? ", line " + line : "") + ": " + cause;
  }
}
