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

/** Takes the place of G-Nut/Anubis. Its arguments are Anubis's, so picocli only lists it. */
@Command(
    name = "anubis",
    description = "Take the place of G-Nut/Anubis: its configuration, its xtr and XML reports.")
public final class AnubisCommand {
  private static final List<String> FIRST_WORDS =
      List.of(
          "anubis", "-x", "-X", "-Z", "-z", "-t", "-e", "-g", "-1", "-r", "-c", "-m", "-v", "-l",
          "--full", "--lite", "--summ", "--thin", "--");

  private AnubisCommand() {}

  /** Whether a command line is this command's, by its name or by the way Anubis is called. */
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
