package io.epochwatch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the JVM options from the launcher script, which is their only source. Tests cannot run the
 * launcher itself, because the jar is built after them.
 */
public final class Launcher {
  public static final Path SCRIPT = Path.of("epochwatch").toAbsolutePath();

  private Launcher() {}

  /** The options that the roles get, and {@code run} with many stations. */
  public static List<String> serviceOptions() {
    return Stream.of("library_options", "service_options", "fast_options")
        .flatMap(Launcher::words)
        .toList();
  }

  private static Stream<String> words(String variable) {
    try {
      String value =
          Pattern.compile("(?m)^" + variable + "='([^']+)'")
              .matcher(Files.readString(SCRIPT))
              .results()
              .findFirst()
              .orElseThrow()
              .group(1);
      return Pattern.compile("\\s+").splitAsStream(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
