package io.epochwatch.anubis.config;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.text.Text;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/**
 * One raw value of an Anubis configuration: an attribute, an element's text or a command-line
 * argument. It parses itself as a number, time or path, and its error messages say where it was
 * written.
 *
 * @param place a file and line, or an argument
 */
record Setting(String name, String value, String place) {
  private static final int MOST_QUOTED = 60;
  private static final int FIRST_YEAR = 1980;
  private static final int LAST_YEAR = 2200;

  boolean isEmpty() {
    return unquoted().isEmpty();
  }

  String unquoted() {
    boolean quoted = value.length() > 1 && value.startsWith("\"") && value.endsWith("\"");
    return quoted ? value.substring(1, value.length() - 1).strip() : value;
  }

  /** The parts between blanks. */
  List<String> words() {
    return Collections.list(new StringTokenizer(value, " \t\r\n\"")).stream()
        .map(String::valueOf)
        .toList();
  }

  double number(double least, double most) {
    String wanted = "a number from " + Text.brief(least) + " to " + Text.brief(most);
    double number = parse(wanted);
    if (!(number >= least && number <= most)) {
      throw wants(wanted);
    }
    return number;
  }

  int integer(int least, int most) {
    String wanted = "a whole number from " + least + " to " + most;
    double number = parse(wanted);
    if (!(number >= least && number <= most) || number != Math.rint(number)) {
      throw wants(wanted);
    }
    return (int) number;
  }

  boolean isTrue() {
    return switch (unquoted().toLowerCase(Locale.ROOT)) {
      case "true", "1", "yes" -> true;
      case "false", "0", "no" -> false;
      default -> throw wants("true or false");
    };
  }

  /** Null if empty. */
  @Nullable GpsTime time() {
    if (isEmpty()) {
      return null;
    }
    String wanted = "a time such as 2020-06-25 06:00:00";
    StringTokenizer parts = new StringTokenizer(unquoted(), "-:T_ \t");
    try {
      int[] fields = new int[5];
      for (int i = 0; i < 3 || (i < fields.length && parts.hasMoreTokens()); i++) {
        fields[i] = Integer.parseInt(parts.nextToken());
      }
      double second = parts.hasMoreTokens() ? Double.parseDouble(parts.nextToken()) : 0;
      boolean inEra = fields[0] >= FIRST_YEAR && fields[0] <= LAST_YEAR;
      boolean dayEnd = fields[3] == 24 && fields[4] == 0 && second == 0;
      if (!inEra || parts.hasMoreTokens() || !(second >= 0 && second < 60)) {
        throw wants(wanted);
      }
      return GpsTime.of(
              LocalDateTime.of(fields[0], fields[1], fields[2], dayEnd ? 0 : fields[3], fields[4]))
          .plusSeconds(dayEnd ? 86_400 : second);
    } catch (NumberFormatException | NoSuchElementException | DateTimeException e) {
      throw wants(wanted);
    }
  }

  /** One word of this value, or all of it, as a path with or without {@code file://}. */
  Path path(String word) {
    String scheme = "file://";
    boolean prefixed = word.regionMatches(true, 0, scheme, 0, scheme.length());
    if (!prefixed && word.contains("://")) {
      throw new BadInputException(
          place + ": " + name + " wants files; streams are read by 'epochwatch run'");
    }
    try {
      return Path.of(prefixed ? word.substring(scheme.length()) : word);
    } catch (InvalidPathException e) {
      throw wants("a file name");
    }
  }

  /** The same setting with only this word as its value, for an error message about that word. */
  Setting withValue(String word) {
    return new Setting(name, word, place);
  }

  BadInputException wants(String wanted) {
    String shown = value.length() > MOST_QUOTED ? value.substring(0, MOST_QUOTED) + "..." : value;
    return new BadInputException(
        place + ": " + name + " wants " + wanted + ", not '" + shown + "'");
  }

  private double parse(String wanted) {
    try {
      return Double.parseDouble(unquoted());
    } catch (NumberFormatException e) {
      throw wants(wanted);
    }
  }
}
