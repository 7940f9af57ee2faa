package io.epochwatch.cli.files;

import io.epochwatch.rinex.Texts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Test helper that holds a RINEX 3 observation file as editable lines, so that a test can put a
 * fault into it. It has the header's lines, and a list of lines for each epoch.
 */
record RinexText(List<String> header, List<List<String>> epochs) {
  static RinexText of(Path file) throws IOException {
    RinexText text = new RinexText(new ArrayList<>(), new ArrayList<>());
    List<String> current = text.header;
    for (String line : Files.readAllLines(file)) {
      if (line.startsWith(">")) {
        current = new ArrayList<>();
        text.epochs.add(current);
      }
      current.add(line);
    }
    return text;
  }

  /** Gives the lines with this label another content, or takes them out if that is null. */
  RinexText set(String label, @Nullable String content) {
    header.removeIf(line -> line.endsWith(label));
    if (content != null) {
      header.add(header.size() - 1, Texts.line(content, label).stripTrailing());
    }
    return this;
  }

  RinexText editHeader(UnaryOperator<String> edit) {
    header.replaceAll(edit);
    return this;
  }

  /** Edits each satellite's line; null takes it out. */
  RinexText editSatellites(Function<String, @Nullable String> edit) {
    for (List<String> epoch : epochs) {
      List<String> kept = epoch.stream().skip(1).map(edit).filter(Objects::nonNull).toList();
      String first = epoch.get(0).substring(0, 32) + String.format(Locale.ROOT, "%3d", kept.size());
      epoch.clear();
      epoch.add(first);
      epoch.addAll(kept);
    }
    return this;
  }

  /** Multiplies one column's values, in the lines that begin with {@code lead}. */
  RinexText scale(String lead, int column, double factor) {
    int from = 3 + 16 * column;
    return editSatellites(
        line -> {
          if (!line.startsWith(lead)
              || line.length() < from + 14
              || line.substring(from, from + 14).isBlank()) {
            return line;
          }
          double value = factor * Double.parseDouble(line.substring(from, from + 14));
          return line.substring(0, from)
              + String.format(Locale.ROOT, "%14.3f", value)
              + line.substring(from + 14);
        });
  }

  Path write(Path file) throws IOException {
    Files.createDirectories(file.resolveSibling(""));
    return Files.write(
        file, Stream.concat(header.stream(), epochs.stream().flatMap(List::stream)).toList());
  }
}
