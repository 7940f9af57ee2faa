package io.epochwatch.ntrip;

import io.epochwatch.text.Text;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Prints the streams of an NTRIP sourcetable in aligned columns, for the {@code sourcetable}
 * command.
 */
public final class SourcetableText {
  private static final List<String> HEADINGS =
      List.of("MOUNTPOINT", "PLACE", "COUNTRY", "LAT", "LON", "FORMAT", "SYSTEMS", "NEEDS");
  private static final int MAX_CELL_WIDTH = 32;

  private SourcetableText() {}

  public static void print(List<Sourcetable.Stream> streams, PrintWriter out) {
    List<List<String>> rows = new ArrayList<>(List.of(HEADINGS));
    streams.forEach(stream -> rows.add(cells(stream)));
    StringBuilder format = new StringBuilder();
    for (int i = 0; i < HEADINGS.size(); i++) {
      int column = i;
      int width = rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
      boolean numeric = HEADINGS.get(i).equals("LAT") || HEADINGS.get(i).equals("LON");
      format.append(numeric ? "%" : "%-").append(width).append("s  ");
    }
    for (List<String> row : rows) {
      out.println(String.format(Locale.ROOT, format.toString(), row.toArray()).stripTrailing());
    }
  }

  private static List<String> cells(Sourcetable.Stream stream) {
    boolean login = !stream.authentication().isEmpty() && !stream.authentication().equals("N");
    List<String> needs =
        Stream.of(login ? "login" : "", stream.fee() ? "fee" : "", stream.needsGga() ? "GGA" : "")
            .filter(need -> !need.isEmpty())
            .toList();
    return List.of(
        Text.excerpt(stream.mountpoint()),
        cell(stream.identifier()),
        cell(stream.country()),
        degrees(stream.latitudeDegrees()),
        degrees(stream.longitudeDegrees()),
        cell(stream.format()),
        cell(stream.systems()),
        String.join(", ", needs));
  }

  private static String cell(String text) {
    return Text.excerpt(
        text.length() > MAX_CELL_WIDTH ? text.substring(0, MAX_CELL_WIDTH - 3) + "..." : text);
  }

  private static String degrees(@Nullable Double value) {
    return value == null ? "" : String.format(Locale.ROOT, "%.2f", value);
  }
}
