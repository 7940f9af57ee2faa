package io.epochwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.cli.files.AnubisCommand;
import io.epochwatch.cli.files.CheckCommand;
import io.epochwatch.cli.files.ConvertCommand;
import io.epochwatch.cli.files.ReportCommand;
import io.epochwatch.cli.monitor.DemoCommand;
import io.epochwatch.cli.monitor.IngestCommand;
import io.epochwatch.cli.monitor.ProcessCommand;
import io.epochwatch.cli.monitor.RunCommand;
import io.epochwatch.cli.monitor.ServeCommand;
import io.epochwatch.cli.monitor.ValidateCommand;
import io.epochwatch.cli.tools.AcceptCommand;
import io.epochwatch.cli.tools.AclsCommand;
import io.epochwatch.cli.tools.NotifyCommand;
import io.epochwatch.cli.tools.ReplayCommand;
import io.epochwatch.cli.tools.SettleCommand;
import io.epochwatch.cli.tools.SilenceCommand;
import io.epochwatch.cli.tools.SourcetableCommand;
import io.epochwatch.cli.tools.TailCommand;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.output.Crash;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.product.Product;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/**
 * The entry point of the {@code epochwatch} program. It parses the command line with picocli, runs
 * the command, and turns a failure into a one-line message and an exit status.
 */
@Command(
    name = "epochwatch",
    description = "Real-time quality monitor for networks of GNSS reference stations.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT)
public final class Main {
  /** The commands, in the order in which the help lists them. */
  private static List<Class<?>> commands() {
    return List.of(
        DemoCommand.class,
        RunCommand.class,
        IngestCommand.class,
        ProcessCommand.class,
        ServeCommand.class,
        CheckCommand.class,
        ReportCommand.class,
        ConvertCommand.class,
        AnubisCommand.class,
        TailCommand.class,
        AcceptCommand.class,
        SilenceCommand.class,
        ValidateCommand.class,
        NotifyCommand.class,
        AclsCommand.class,
        SettleCommand.class,
        SourcetableCommand.class,
        ReplayCommand.class);
  }

  private Main() {}

  public static void main(String[] args) {
    Crash.endProcessOnUncaught();
    System.exit(
        run(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            args));
  }

  /** Runs one command line and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      return execute(out, err, args);
    } catch (RuntimeException | Error failure) {
      out.flush();
      return Crash.tell(err, failure);
    }
  }

  private static int execute(PrintWriter out, PrintWriter err, String... args) {
    if (args.length > 0 && AnubisCommand.takes(args[0])) {
      return AnubisCommand.run(out, err, List.of(args));
    }
    CommandLine root = commandLine(args);

    root.setOut(out).setErr(err).setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);

    if (args.length == 0) {
      root.usage(err);
      return ExitStatus.BAD_INPUT;
    }
    // root.execute is avoided: it answers an unexpected exception with a stack trace and status 1.
    try {
      return new CommandLine.RunLast().execute(root.parseArgs(args));
    } catch (ParameterException e) {
      return badUsage(e);
    } catch (CommandLine.ExecutionException e) {
      return failed(Objects.requireNonNullElse(e.getCause(), e), err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Returns the parser for these arguments. Without any, it has every command. */
  static CommandLine commandLine(String... args) {
    CommandLine root = new CommandLine(new Main());
    root.getCommandSpec().versionProvider(() -> new String[] {Product.nameVersionAndCommit()});
    // Reading every command's options would cost a short file check a tenth of a second.
    for (Class<?> command : commandsFor(args)) {
      root.addSubcommand(command);
    }
    return root;
  }

  /** Returns the command that the first argument names, or all commands if it names none. */
  private static List<Class<?>> commandsFor(String... args) {
    for (Class<?> command : commands()) {
      if (args.length > 0 && command.getSimpleName().equalsIgnoreCase(args[0] + "Command")) {
        return List.of(command);
      }
    }
    return commands();
  }

  private static int badUsage(ParameterException failure) {
    CommandLine command = failure.getCommandLine();
    // A mistyped command line is quoted back, and may hold a source with its password.
    String message = Text.withoutPasswords(String.valueOf(failure.getMessage()));
    command.getErr().println("epochwatch: " + message);
    command.getErr().println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.BAD_INPUT;
  }

  private static int failed(Throwable failure, PrintWriter err) {
    if (Crash.isFatal(failure)) {
      return Crash.tell(err, failure);
    } else if (failure instanceof ExplainedException) {
      err.println("epochwatch: " + failure.getMessage());
    } else if (failure instanceof IOException io) {
      err.println("epochwatch: " + ExplainedException.describe(io));
    } else if (failure instanceof UncheckedIOException io && io.getCause() != null) {
      err.println("epochwatch: " + ExplainedException.describe(io.getCause()));
    } else {
      return Crash.tell(err, failure);
    }
    return ExitStatus.BAD_INPUT;
  }
}
