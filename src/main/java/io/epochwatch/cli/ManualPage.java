package io.epochwatch.cli;

import io.epochwatch.anubis.config.Help;
import io.epochwatch.cli.files.AnubisCommand;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The manual page of one command, in roff with the macros of man(7). Picocli's own generator writes
 * AsciiDoc, which would need Asciidoctor in the build.
 */
final class ManualPage {
  private final CommandSpec command;
  private final String source;
  private final StringBuilder roff = new StringBuilder();

  /** The source is the product and version that the page's footer names. */
  ManualPage(CommandSpec command, String source) {
    this.command = command;
    this.source = source;
  }

  /** Such as {@code epochwatch-run}. */
  String name() {
    return command.qualifiedName("-");
  }

  String roff() {
    roff.setLength(0);
    roff.append(".TH \"%s\" 1 \"\" \"%s\"\n".formatted(name().toUpperCase(Locale.ROOT), source));
    roff.append(".nh\n.ad l\n.SH NAME\n");
    text(name() + " - " + summary(command));
    if (AnubisCommand.takes(command.name())) {
      // This command parses its arguments as Anubis does, so picocli does not know them.
      verbatim("DESCRIPTION", Help.USAGE);
    } else {
      roff.append(".SH SYNOPSIS\n");
      text(
          new CommandLine.Help(
                  command, CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
              .synopsis(0)
              .strip()
              .replaceAll("\\s+", " "));
      roff.append(".SH DESCRIPTION\n");
      for (String paragraph : command.usageMessage().description()) {
        roff.append(".PP\n");
        text(paragraph.formatted());
      }
      arguments("ARGUMENTS", command.positionalParameters());
      arguments("OPTIONS", command.options());
      subcommands();
      String footer = String.join("\n", command.usageMessage().footer()).formatted().strip();
      String examples = footer.replaceFirst("^Examples?:\n", "");
      verbatim(examples.equals(footer) ? "NOTES" : "EXAMPLES", examples);
    }
    if (command.parent() == null) {
      general();
    }
    roff.append(".SH SEE ALSO\n");
    text(
        (command.parent() == null ? "The" : "epochwatch(1), and the")
            + " manual in /usr/share/doc/epochwatch or in the archive's folder docs.");
    return roff.toString();
  }

  private void arguments(String heading, List<? extends ArgSpec> arguments) {
    if (!arguments.isEmpty()) {
      roff.append(".SH ").append(heading).append('\n');
    }
    for (ArgSpec argument : arguments) {
      if (!argument.hidden()) {
        item(label(argument), String.join(" ", argument.description()));
      }
    }
  }

  private static String label(ArgSpec argument) {
    if (argument instanceof OptionSpec option) {
      return String.join(", ", option.names())
          + (option.arity().max() > 0 ? " " + option.paramLabel() : "");
    }
    return argument.paramLabel();
  }

  private void subcommands() {
    if (!command.subcommands().isEmpty()) {
      roff.append(".SH COMMANDS\n");
    }
    for (CommandLine each : command.subcommands().values()) {
      item(each.getCommandSpec().qualifiedName("-") + "(1)", summary(each.getCommandSpec()));
    }
  }

  /** The sections that hold for all commands. */
  private void general() {
    roff.append(".SH EXIT STATUS\n");
    item("0", "Done.");
    item("1", "A quality limit that was asked for has failed.");
    item("2", "Bad usage, unusable input, or a failure of Kafka or the disk.");
    item("3", "A crash.");
    roff.append(".SH ENVIRONMENT\n");
    item("JAVA_HOME", "The Java runtime to use, of version 17 or later.");
    item("EPOCHWATCH_JAVA_OPTS", "More JVM options, such as -Xmx8g.");
    item(
        "EPOCHWATCH_SMALL",
        "yes or no: whether run trades speed for memory, as it does by default for up to ten streams.");
    item("EPOCHWATCH_CLASSPATH", "More jars, such as one for the login to a managed Kafka.");
    item("EPOCHWATCH_HTTP", "The default of --http.");
    item("EPOCHWATCH_DEBUG", "If set, a crash also prints its stack trace.");
  }

  private static String summary(CommandSpec command) {
    return command.usageMessage().description()[0].formatted();
  }

  private void item(String label, String description) {
    roff.append(".TP\n\\fB").append(escape(label)).append("\\fR\n");
    text(description);
  }

  private void verbatim(String heading, String lines) {
    if (!lines.isEmpty()) {
      roff.append(".SH ").append(heading).append("\n.nf\n");
      text(lines.stripIndent());
      roff.append(".fi\n");
    }
  }

  /**
   * Each line begins with a zero-width character, so that a leading dot is not taken for a macro.
   */
  private void text(String lines) {
    roff.append(
        lines.lines().map(line -> "\\&" + escape(line) + "\n").collect(Collectors.joining()));
  }

  /** Keeps hyphens and quotes as they are typed, so that a command can be copied from the page. */
  private static String escape(String text) {
    return text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
  }
}
