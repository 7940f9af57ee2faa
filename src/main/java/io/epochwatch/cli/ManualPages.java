package io.epochwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.product.Product;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import picocli.AutoComplete;
import picocli.CommandLine;

/**
 * Writes a manual page for each command, and the completion script for bash. The build runs it for
 * the packages. Both come from the commands' own declarations, so they always match {@code --help}.
 */
public final class ManualPages {
  private ManualPages() {}

  /** Takes the folder to fill, which is laid out like {@code /usr/share}, and the version. */
  public static void main(String[] args) throws IOException {
    Path share = Path.of(args[0]);
    CommandLine root = Main.commandLine();
    writePages(
        root, Files.createDirectories(share.resolve("man/man1")), Product.NAME + " " + args[1]);
    Path completions = Files.createDirectories(share.resolve("bash-completion/completions"));
    Files.writeString(
        completions.resolve(root.getCommandName()), AutoComplete.bash(root.getCommandName(), root));
  }

  private static void writePages(CommandLine command, Path folder, String source)
      throws IOException {
    ManualPage page = new ManualPage(command.getCommandSpec(), source);
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve(page.name() + ".1.gz")))) {
      out.write(page.roff().getBytes(UTF_8));
    }
    for (CommandLine subcommand : command.getSubcommands().values()) {
      writePages(subcommand, folder, source);
    }
  }
}
