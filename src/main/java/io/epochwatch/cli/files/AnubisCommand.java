package io.epochwatch.cli.files;

import io.epochwatch.anubis.config.Arguments;
import io.epochwatch.anubis.config.Help;
import io.epochwatch.anubis.run.AnubisRun;
import io.epochwatch.anubis.xtr.XtrReport;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.output.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;

/**
 * The {@code anubis} command, a drop-in replacement for G-Nut/Anubis. It parses its arguments as
 * Anubis does, so picocli only lists it in the help.
 */
@Command(
    name = "anubis",
    description =
        "Replace G-Nut/Anubis: read its configuration, and write its xtr and XML reports.")
public final class AnubisCommand {
  private static final List<String> FIRST_WORDS =
      List.of(
          "anubis", "-x", "-X", "-Z", "-z", "-t", "-e", "-g", "-1", "-r", "-c", "-m", "-v", "-l",
          "--full", "--lite", "--summ", "--thin", "--");

  private AnubisCommand() {}

  /**
   * Whether a command line that starts with this argument is for this command: either {@code
   * anubis}, or one of Anubis's own options.
   */
  public static boolean takes(String first) {
    return FIRST_WORDS.contains(first) || first.startsWith(":");
  }

  public static int run(PrintWriter out, PrintWriter err, List<String> words) {
    try {
      Arguments arguments =
          new Arguments(words.subList(words.get(0).equals("anubis") ? 1 : 0, words.size()));
      if (arguments.has(Arguments.Flag.HELP)) {
        out.print(Help.USAGE);
      } else if (arguments.has(Arguments.Flag.VERSION)) {
        out.println(XtrReport.PROGRAM);
      } else if (arguments.has(Arguments.Flag.TEMPLATE)) {
        err.print(Help.TEMPLATE);
      } else {
        return new AnubisRun(out, err, arguments).run();
      }
      return ExitStatus.DONE;
    } catch (ExplainedException e) {
      Terminal.complain(err, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      err.println("epochwatch: " + ExplainedException.describe(e));
    } finally {
      out.flush();
      err.flush();
    }
    return ExitStatus.BAD_INPUT;
  }
}
