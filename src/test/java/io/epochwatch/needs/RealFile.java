package io.epochwatch.needs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * One real receiver data file that tests may use: a row of {@code src/test/real-data.tsv}, which
 * tells contributors where to get each file.
 *
 * @param path under {@code ../shared/data}
 * @param start the first epoch of observations, or the day of a capture; empty if unknown
 * @param count what other programs counted: epochs, or each system's navigation records
 */
public record RealFile(
    String path, String kind, String start, String count, String provider, String origin) {
  public static final Path LIST = Path.of("src/test/real-data.tsv");
  public static final List<RealFile> ALL = read();

  private static List<RealFile> read() {
    try {
      return Files.readAllLines(LIST).stream()
          .skip(1)
          .map(line -> line.split("\t", -1))
          .map(cells -> new RealFile(cells[0], cells[1], cells[2], cells[3], cells[4], cells[5]))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether the list has this file, or a file in this folder. */
  public static boolean isListed(String name) {
    return ALL.stream().anyMatch(file -> Path.of(file.path).startsWith(name));
  }

  @Override
  public String toString() {
    return path;
  }
}
