package io.epochwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.gnss.BadInputException;
import io.epochwatch.gnss.Product;
import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The entry point: picks the command, and turns a failure into one line and an exit status. */
@Command(
    name = "epochwatch",
    description = "Real-time quality monitor for networks of GNSS reference stations.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT)
public final class Main {
  /** Exit status: done. */
  static final int DONE = 0;

  /** Exit status: a quality limit that the user asked for failed. */
  static final int LIMIT_FAILED = 1;

  /** Exit status: bad usage or unusable input. */
  static final int BAD_INPUT = 2;

  /** In the order of the help. */
  private static final List<Class<?>> COMMANDS =
      List.of(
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
          SourcetableCommand.class,
          ReplayCommand.class);

  private Main() {}

  public static void main(String[] args) {
    System.exit(
        run(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            args));
  }

  /** Runs one command line and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    if (args.length > 0 && AnubisCommand.takes(args[0])) {
      return AnubisCommand.run(out, err, List.of(args));
    }
    CommandLine root = new CommandLine(new Main());
    root.getCommandSpec().version(Product.NAME + " " + Product.VERSION);
    // Reading every command's options would cost a short file check a tenth of a second.
    for (Class<?> command : commandsFor(args)) {
      root.addSubcommand(command);
    }
    root.setOut(out).setErr(err).setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    root.setParameterExceptionHandler((failure, unused) -> badUsage(failure));
    root.setExecutionExceptionHandler((failure, unused, parsed) -> failed(failure, err));
    if (args.length == 0) {
      root.usage(err);
      return BAD_INPUT;
    }
    int status = root.execute(args);
    out.flush();
    err.flush();
    return status;
  }

  /** The command that is named, or else all. */
  private static List<Class<?>> commandsFor(String... args) {
    for (Class<?> command : COMMANDS) {
      if (args.length > 0 && command.getSimpleName().equalsIgnoreCase(args[0] + "Command")) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }

  /** Whether a person is watching. From JDK 22 a console alone does not say so. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isTerminal() {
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

  private static int badUsage(ParameterException failure) {
    CommandLine command = failure.getCommandLine();
    // A mistyped command line is quoted back, and may hold a source with its password.
    String message = String.valueOf(failure.getMessage()).replaceAll("://\\S*@", "://***@");
    command.getErr().println("epochwatch: " + message);
    command.getErr().println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private static int failed(Exception failure, PrintWriter err) throws Exception {
    if (failure instanceof BadInputException) {
      err.println("epochwatch: " + failure.getMessage());
    } else if (failure instanceof IOException io) {
      err.println("epochwatch: " + BadInputException.describe(io));
    } else if (failure instanceof UncheckedIOException io && io.getCause() != null) {
      err.println("epochwatch: " + BadInputException.describe(io.getCause()));
    } else {
      throw failure;
    }
    return BAD_INPUT;
  }
}
