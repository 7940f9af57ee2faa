package io.epochwatch.survey;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.station.Expectation;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads each site's position and equipment from a SINEX 2 file: STAX, STAY and STAZ of {@code
 * SOLUTION/ESTIMATE}, and the blocks {@code SITE/RECEIVER}, {@code SITE/ANTENNA} and {@code
 * SITE/ECCENTRICITY}.
 *
 * <p>A cumulative file has a site's whole history. Its latest solution, by {@code SOLUTION/EPOCHS},
 * and its latest equipment are taken. Velocities are not applied, because a base broadcasts fixed
 * coordinates and the file does not say for which epoch.
 */
final class SinexReader {
  private static final Pattern FIRST_LINE = Pattern.compile("\\s*+%=SNX", Pattern.CASE_INSENSITIVE);
  private static final Pattern TIME = Pattern.compile("(\\d\\d):(\\d{3}):(\\d{5})");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([EeDd][-+]?\\d{1,3})?");
  private static final String ESTIMATES = "SOLUTION/ESTIMATE";

  /** A monument: a site's code, and the code of a point at that site. */
  private record Point(String site, String point) {}

  /** One span of a monument's history, between two jumps of its position. */
  private record Solution(Point point, String number) {}

  /** A line of the file, with its fields by the columns of the SINEX format, counted from 0. */
  private record Line(int number, String text) {
    String field(int from, int to) {
      return from >= text.length() ? "" : text.substring(from, Math.min(to, text.length())).strip();
    }

    /** The site, point and solution, which follow each other in every block. */
    Solution solutionAt(int column) {
      return new Solution(
          new Point(Survey.key(field(column, column + 4)), field(column + 5, column + 7)),
          field(column + 8, column + 12));
    }
  }

  private final String file;
  private final Map<Solution, Map<Character, Line>> estimates = new LinkedHashMap<>();
  private final Map<Solution, Long> starts = new HashMap<>();
  private final Map<Point, Line> receivers = new HashMap<>();
  private final Map<Point, Line> antennas = new HashMap<>();
  private final Map<Point, Line> eccentricities = new HashMap<>();
  private @Nullable Line velocity;

  SinexReader(String file) {
    this.file = file;
  }

  static boolean isSinex(String text) {
    return FIRST_LINE.matcher(text).lookingAt();
  }

  /**
   * @param end words for where the text ends, for the message if it ends too early
   */
  Survey read(String text, String end) {
    String block = "";
    boolean estimatesEnded = false;
    Iterator<String> lines = text.lines().iterator();
    for (int number = 1; lines.hasNext(); number++) {
      Line line = new Line(number, lines.next());
      if (line.text().startsWith("+")) {
        block = line.field(1, 80).toUpperCase(Locale.ROOT);
      } else if (line.text().startsWith("-")) {
        estimatesEnded |= block.equals(ESTIMATES);
        block = "";
      } else if (line.text().startsWith(" ") && !line.text().isBlank()) {
        take(block, line);
      }
    }
    if (!estimatesEnded) {
      throw new BadInputException(file + ": no whole block " + ESTIMATES + " comes before " + end);
    }
    if (estimates.isEmpty()) {
      throw new BadInputException(file + ": " + ESTIMATES + " holds no station's coordinates");
    }
    Map<String, Solution> latest = new LinkedHashMap<>();
    for (Solution solution : estimates.keySet()) {
      latest.merge(
          solution.point().site(),
          solution,
          (one, next) -> starts.getOrDefault(one, 0L) > starts.getOrDefault(next, 0L) ? one : next);
    }
    List<Survey.Row> rows = new ArrayList<>();
    latest.forEach((site, solution) -> rows.add(new Survey.Row(site, expectation(solution))));
    return new Survey(file, rows, warnings());
  }

  private void take(String block, Line line) {
    switch (block) {
      case "SITE/RECEIVER" -> keepLatest(receivers, line);
      case "SITE/ANTENNA" -> keepLatest(antennas, line);
      case "SITE/ECCENTRICITY" -> keepLatest(eccentricities, line);
      case "SOLUTION/EPOCHS" -> starts.put(line.solutionAt(1), start(line));
      case ESTIMATES -> {
        String type = line.field(7, 13).toUpperCase(Locale.ROOT);
        if (type.equals("STAX") || type.equals("STAY") || type.equals("STAZ")) {
          estimates
              .computeIfAbsent(line.solutionAt(14), solution -> new HashMap<>())
              .put(type.charAt(3), line);
        } else if (type.equals("VELX")) {
          velocity = line;
        }
      }
      default -> {}
    }
  }

  private void keepLatest(Map<Point, Line> kept, Line line) {
    kept.merge(
        line.solutionAt(1).point(), line, (one, next) -> start(one) > start(next) ? one : next);
  }

  /** The start of the line's span, as a number that sorts in time order; 0 if it is open. */
  private long start(Line line) {
    Matcher time = TIME.matcher(line.field(16, 28));
    if (!time.matches()) {
      throw refuse(line, "columns 17 to 28 must hold a time as YY:DDD:SSSSS");
    }
    int year = Integer.parseInt(time.group(1));
    long inYear = Long.parseLong(time.group(2) + time.group(3));
    return inYear == 0 && year == 0
        ? 0
        : (year + (year <= 50 ? 2000 : 1900)) * 100_000_000L + inYear;
  }

  private Expectation expectation(Solution solution) {
    Map<Character, Line> axes = estimates.getOrDefault(solution, Map.of());
    Line any = axes.values().iterator().next();
    String site = Text.excerpt(solution.point().site());
    double[] meters = new double[3];
    for (int i = 0; i < meters.length; i++) {
      Line axis = axes.get("XYZ".charAt(i));
      if (axis == null) {
        throw refuse(any, site + " has no STA" + "XYZ".charAt(i));
      }
      meters[i] = number(axis, 46, 68);
    }
    Vector3 marker = new Vector3(meters[0], meters[1], meters[2]);
    if (!Geodetic.of(marker).isOnTheGround()) {
      throw refuse(any, site + " is not on the Earth's surface");
    }
    Line eccentricity = eccentricities.get(solution.point());
    return new Expectation(
        marker,
        eccentricity == null ? null : eccentricity(eccentricity, marker),
        equipment(antennas.get(solution.point())),
        equipment(receivers.get(solution.point())));
  }

  private Enu eccentricity(Line line, Vector3 marker) {
    Vector3 given = new Vector3(number(line, 45, 54), number(line, 54, 63), number(line, 63, 72));
    if (given.length() > Expectation.MAX_ANTENNA_HEIGHT_METERS) {
      throw refuse(
          line,
          "the eccentricity is over " + Text.brief(Expectation.MAX_ANTENNA_HEIGHT_METERS) + " m");
    }
    return switch (line.field(42, 45).toUpperCase(Locale.ROOT)) {
      case "UNE" -> new Enu(given.z(), given.y(), given.x());
      case "XYZ" -> new LocalFrame(marker).toEnu(given);
      default -> throw refuse(line, "an eccentricity must be in UNE or XYZ");
    };
  }

  /** SINEX fills a field that is not known with hyphens. */
  private static String equipment(@Nullable Line line) {
    String type = line == null ? "" : Text.printable(line.field(42, 62));
    return type.replaceFirst("(^| )-+$", "").strip();
  }

  private double number(Line line, int from, int to) {
    String text = line.field(from, to);
    double number =
        NUMBER.matcher(text).matches()
            ? Double.parseDouble(text.replace('D', 'E').replace('d', 'e'))
            : Double.NaN;
    if (!Double.isFinite(number)) {
      throw refuse(line, "columns " + (from + 1) + " to " + to + " must hold a number");
    }
    return number;
  }

  private List<String> warnings() {
    return velocity == null
        ? List.of()
        : List.of(
            file
                + ": the velocities are not applied, so the positions are those of the reference"
                + " epoch "
                + Text.excerpt(velocity.field(27, 39)));
  }

  private BadInputException refuse(Line line, String cause) {
    return new BadInputException(file + ", line " + line.number() + ": " + cause);
  }
}
