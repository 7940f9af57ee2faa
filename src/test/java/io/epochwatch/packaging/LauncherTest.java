package io.epochwatch.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Launcher;
import io.epochwatch.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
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
    Path bin = root.resolve("my tools/bin");
    ProcessBuilder start = install(bin, jar);
    start.command().addAll(List.of(command, "a b"));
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

  @ParameterizedTest
  @CsvSource({
    "run ntrip://a/ONE tcp://b:1, '', true",
    "run --config few.yaml, '', true",
    "run --config=few.yaml, '', true",
    "run --config many.yaml, '', false",
    "run --config missing.yaml, '', false",
    "run --config caster.yaml, '', false",
    "run ntrip://a/*, '', false",
    "run day.rnx, '', false",
    "ingest ntrip://a/ONE, '', false",
    "run ntrip://a/*, yes, true",
    "run ntrip://a/ONE, no, false"
  })
  void aFewNamedStreamsGetTheSmallJvm(String words, String setting, boolean small)
      throws Exception {
    Files.writeString(
        root.resolve("few.yaml"),
        "# - source: ntrip://a/*\r\nstations:\r\n  - source: ntrip://a/ONE\r\n");
    Files.copy(Path.of("k8s/overlays/production/epochwatch.yaml"), root.resolve("caster.yaml"));
    Files.writeString(
        root.resolve("many.yaml"), "stations:\n" + "  - source: ntrip://a/ONE\n".repeat(11));
    ProcessBuilder start = install(root.resolve("bin"), "epochwatch.jar").directory(root.toFile());
    start.command().addAll(List.of(words.split(" ", -1)));
    start.environment().put("EPOCHWATCH_SMALL", setting);

    List<String> arguments = Tools.run(start).lines().toList();

    assertThat(arguments)
        .filteredOn(argument -> argument.endsWith("GC"))
        .containsExactly(small ? "-XX:+UseSerialGC" : "-XX:+UseParallelGC");
  }

  @Test
  void aUsersOwnCollectorMeetsNoSecondOne() throws Exception {
    ProcessBuilder start = install(root.resolve("bin"), "epochwatch.jar");
    start.command().addAll(List.of("run", "ntrip://a/ONE"));
    start.environment().put("EPOCHWATCH_JAVA_OPTS", "-XX:-UseParallelGC -XX:+UseG1GC");

    assertThat(Tools.run(start)).contains("UseG1GC").doesNotContain("UseSerialGC");
  }

  /** Returns the command that starts the launcher, to which its arguments can be added. */
  private static ProcessBuilder install(Path bin, String jar) throws IOException {
    Files.createDirectories(bin);
    Files.createDirectory(bin.resolveSibling("lib"));
    Files.createFile(bin.resolve(jar));
    Path launcher = Files.copy(Launcher.SCRIPT, bin.resolve("epochwatch"));
    Path java = Files.writeString(bin.resolve("java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();

    ProcessBuilder start = Tools.command("sh", launcher);
    start.command(new ArrayList<>(start.command()));
    start.environment().put("JAVA_HOME", bin.getParent().toString());
    return start;
  }
}
