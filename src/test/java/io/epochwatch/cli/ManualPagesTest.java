package io.epochwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Tests that the packages' manual pages and completion follow the commands. */
class ManualPagesTest {
  @TempDir static Path share;

  @BeforeAll
  static void generate() throws IOException {
    ManualPages.main(new String[] {share.toString(), "1.2.3"});
  }

  @Test
  void everyCommandHasAPageWithAllItsOptions() throws IOException {
    for (CommandLine command : Main.commandLine().getSubcommands().values()) {
      String name = "epochwatch-" + command.getCommandName();
      assertThat(page("epochwatch")).contains(name + "(1)");
      assertThat(page(name)).contains("Epochwatch 1.2.3");
      for (OptionSpec option : command.getCommandSpec().options()) {
        if (!option.usageHelp() && !option.versionHelp() && !option.hidden()) {
          assertThat(page(name)).contains(option.longestName());
        }
      }
    }
    assertThat(page("epochwatch-anubis")).contains("-x FILE");
  }

  @Test
  void bashCompletesCommandsAndTheirOptions() throws Exception {
    assertThat(complete("sourcet")).isEqualTo("sourcetable\n");
    assertThat(complete("run --kafka-po")).isEqualTo("--kafka-port\n");
  }

  private static String complete(String words) throws Exception {
    String script =
        """
        . "$0"
        COMP_WORDS=(epochwatch $1) COMP_LINE="epochwatch $1"
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_epochwatch 2>/dev/null
        echo "${COMPREPLY[@]}"
        """;
    return Tools.run(
        "bash", "-c", script, share.resolve("bash-completion/completions/epochwatch"), words);
  }

  private static String page(String name) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(share.resolve("man/man1/" + name + ".1.gz")))) {
      return new String(in.readAllBytes(), UTF_8).replace("\\-", "-");
    }
  }
}
