package io.epochwatch.anubis.run;

import io.epochwatch.anubis.config.Configuration;
import io.epochwatch.anubis.xtr.TimeFormat;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.output.Terminal;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.function.Supplier;

/**
 * Collects the messages of the {@code anubis} command and writes them to its log file at the end.
 * Warnings and errors also go to standard error at once.
 */
final class AnubisLog {
  private static final Path DEFAULT = Path.of("anubis.log");

  private final PrintWriter out;
  private final PrintWriter err;
  private final Configuration.Outputs outputs;
  private final boolean timeStamps;
  private final StringBuilder text = new StringBuilder();
  private boolean failed;

  AnubisLog(PrintWriter out, PrintWriter err, Configuration.Outputs outputs, boolean timeStamps) {
    this.out = out;
    this.err = err;
    this.outputs = outputs;
    this.timeStamps = timeStamps;
  }

  Path file() {
    return outputs.log() == null ? DEFAULT : outputs.log().of("anubis");
  }

  void note(String message) {
    if (timeStamps) {
      text.append(TimeFormat.time(LocalDateTime.now(ZoneOffset.UTC))).append(' ');
    }
    text.append(Text.printable(message)).append('\n');
  }

  void detail(Supplier<String> message) {
    if (outputs.verbose()) {
      note(message.get());
    }
  }

  void warn(String message) {
    note("warning: " + message);
    Terminal.warn(err, message);
  }

  void fail(String message) {
    failed = true;
    note("error: " + message);
    Terminal.complain(err, message);
  }

  boolean failed() {
    return failed;
  }

  /** Writes the log. A failure to write is an error only if the user named a log file. */
  void save() {
    if (Terminal.isNamedBy(file())) {
      out.print(text);
      return;
    }
    try {
      Files.writeString(
          file(),
          text,
          StandardOpenOption.CREATE,
          outputs.append() ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING);
    } catch (IOException e) {
      if (outputs.log() != null) {
        fail("the log cannot be written: " + ExplainedException.describe(e));
      }
    }
  }
}
