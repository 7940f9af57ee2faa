package io.epochwatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.needs.Prerequisite;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * Outside programs that tests use as independent judges. They are looked for on the PATH, or in the
 * folders of {@code -Dprograms=PATH}, which hides the others on purpose.
 */
public final class Tools {
  private static final String PROPERTY = "programs";

  private Tools() {}

  /** The program's place on the PATH. Without it the test is skipped; in CI it fails. */
  public static Path find(String program) {
    Optional<Path> found =
        Arrays.stream(System.getProperty(PROPERTY, System.getenv("PATH")).split(File.pathSeparator))
            .map(folder -> Path.of(folder, program))
            .filter(Files::isExecutable)
            .findFirst();
    boolean hidden = System.getProperty(PROPERTY) != null;
    Prerequisite.PROGRAM.skipUnless(found.isPresent(), program + " is not installed", hidden);
    return found.orElseThrow();
  }

  /** A process builder for a program on the PATH. */
  public static ProcessBuilder command(String program, Object... arguments) {
    List<String> words = new ArrayList<>(List.of(find(program).toString()));
    Arrays.stream(arguments).map(String::valueOf).forEach(words::add);
    return new ProcessBuilder(words);
  }

  /** Runs a program on the PATH, requires status 0, and returns all that it printed. */
  public static String run(String program, Object... arguments)
      throws IOException, InterruptedException {
    return run(command(program, arguments));
  }

  /** Runs a command, requires status 0, and returns all that it printed. */
  public static String run(ProcessBuilder command) throws IOException, InterruptedException {
    Path log = Files.createTempFile("tool", ".log");
    Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s ends", command.command()).isTrue();
      String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
      assertThat(process.exitValue()).as("%s printed:%n%s", command.command(), output).isZero();
      return output;
    } finally {
      process.destroyForcibly();
      Files.delete(log);
    }
  }

  /** A loopback port that was free a moment ago. */
  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
