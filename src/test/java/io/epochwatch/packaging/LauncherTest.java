package io.epochwatch.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Launcher;
import io.epochwatch.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the command line that an installed launcher builds, with a script in place of Java. */
class LauncherTest {
  @TempDir Path root;

  @ParameterizedTest
  @CsvSource({
    "epochwatch.jar, serve", // the package and the image
    "../lib/epochwatch.jar, serve", // the archive
    "../lib/epochwatch.jar, tail"
  })
  void itFindsItsJarAndAddsTheUsersJarsAndOptions(String jar, String command) throws Exception {
    Path bin = Files.createDirectories(root.resolve("my tools/bin"));
    Files.createDirectory(bin.resolveSibling("lib"));
    Files.createFile(bin.resolve(jar));
    Path launcher = Files.copy(Launcher.SCRIPT, bin.resolve("epochwatch"));
    Path java = Files.writeString(bin.resolve("java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();

    ProcessBuilder start = Tools.command("sh", launcher, command, "a b");
    start.environment().put("JAVA_HOME", bin.getParent().toString());
    start.environment().put("EPOCHWATCH_CLASSPATH", bin + "/*");
    start.environment().put("EPOCHWATCH_JAVA_OPTS", "-Xmx8g");
    List<String> arguments = Tools.run(start).lines().toList();

    assertThat(arguments)
        .endsWith(
            "-Xmx8g",
            "-cp",
            bin + "/" + jar + ":" + bin + "/*",
            "io.epochwatch.cli.Main",
            command,
            "a b");
    assertThat(arguments.containsAll(Launcher.serviceOptions())).isEqualTo(command.equals("serve"));
  }
}
