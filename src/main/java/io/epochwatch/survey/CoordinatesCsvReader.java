package io.epochwatch.survey;

import static io.epochwatch.survey.CsvColumn.ANTENNA;
import static io.epochwatch.survey.CsvColumn.ANTENNA_HEIGHT;
import static io.epochwatch.survey.CsvColumn.HEIGHT;
import static io.epochwatch.survey.CsvColumn.LATITUDE;
import static io.epochwatch.survey.CsvColumn.LONGITUDE;
import static io.epochwatch.survey.CsvColumn.RECEIVER;
import static io.epochwatch.survey.CsvColumn.STATION;
import static io.epochwatch.survey.CsvColumn.X;
import static io.epochwatch.survey.CsvColumn.Y;
import static io.epochwatch.survey.CsvColumn.Z;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.station.Expectation;
import io.epochwatch.text.Decimals;
import io.epochwatch.text.Text;
import io.epochwatch.text.TextFile;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a coordinates file in CSV, as spreadsheets save it in any language.
 *
 * <p>The header is the first row with a {@code station} column and another known one, and its
 * delimiter is the file's. Titles above it, rows without values, and rows that begin with {@code #}
 * are passed over. The decimal mark is the one that the file's unambiguous numbers have (see {@link
 * NumberCell}).
 */
final class CoordinatesCsvReader {
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
  private static final int MAX_TITLE_LINES = 100;
  private static final int MAX_ROWS = 100_000;
  private static final List<CsvColumn> ECEF = List.of(X, Y, Z);
  private static final List<CsvColumn> GEODETIC = List.of(LATITUDE, LONGITUDE, HEIGHT);
  private static final String COLUMNS = "station, and x, y, z or latitude, longitude, height";

  /** A row's cells that are not empty. */
  private record Line(int number, Map<CsvColumn, String> cells) {}

  private final String file;
  private final Map<CsvColumn, Integer> columns = new EnumMap<>(CsvColumn.class);
  private final List<String> warnings = new ArrayList<>();
  private final List<String> rounded = new ArrayList<>();
  private int headerWidth;
  private boolean hasDecimalPoints;
  private boolean hasDecimalCommas;

  CoordinatesCsvReader(String file) {
    this.file = file;
  }

  Survey read(String text) {
    List<Line> lines = lines(afterHeader(text));
    lines.forEach(this::noteDecimalMarks);
    List<Survey.Row> rows = new ArrayList<>();
    Map<String, Line> firstOfName = new HashMap<>();
    for (Line line : lines) {
      String name = text(line, STATION);
      if (name.isEmpty()) {
        throw refuse(line.number(), "the station has no name");
      }
      Expectation expected = expectation(line);
      Line first = firstOfName.putIfAbsent(Survey.key(name), line);
      if (first == null) {
        rows.add(new Survey.Row(name, expected));
      } else if (!expectation(first).equals(expected)) {
        throw refuse(
            line.number(), Text.excerpt(name) + " has other values on line " + first.number());
      }
    }
    if (rows.isEmpty()) {
      throw new BadInputException(file + ": no row with values follows the header");
    }
    if (!rounded.isEmpty()) {
      warnings.add(
          file
              + ": the position is rounded to more than a centimetre for "
              + Survey.countAndList(rounded.stream().distinct().toList(), "station")
              + "; a spreadsheet saves only the digits that it shows");
    }
    return new Survey(file, rows, warnings);
  }

  private CsvRows afterHeader(String text) {
    int start = 0;
    for (int number = 1; number <= MAX_TITLE_LINES && start < text.length(); number++) {
      int end = text.indexOf('\n', start) < 0 ? text.length() : text.indexOf('\n', start);
      for (char delimiter : DELIMITERS) {
        if (isHeader(text.substring(start, end), delimiter)) {
          CsvRows rows = new CsvRows(file, text.substring(start), delimiter, number);
          readHeader(number, rows.next());
          return rows;
        }
      }
      start = end + 1;
    }
    throw new BadInputException(
        file + ": is neither SINEX, nor CSV with a header row of the columns " + COLUMNS);
  }

  private boolean isHeader(String line, char delimiter) {
    // Quotes are dropped first, since a title may have an odd number of them.
    List<String> cells = new CsvRows(file, line.replace("\"", ""), delimiter, 1).next();
    return cells.stream().anyMatch(cell -> CsvColumn.headed(cell) == STATION)
        && cells.stream().map(CsvColumn::headed).anyMatch(each -> each != null && each != STATION);
  }

  private void readHeader(int line, List<String> headings) {
    headerWidth = headings.size();
    List<String> unknown = new ArrayList<>();
    for (int i = 0; i < headings.size(); i++) {
      CsvColumn column = CsvColumn.headed(headings.get(i));
      if (column != null && columns.put(column, i) != null) {
        throw refuse(line, "there are two columns for " + column.key());
      }
      if (column == null && !headings.get(i).isEmpty()) {
        unknown.add(headings.get(i));
      }
    }
    for (List<CsvColumn> position : List.of(ECEF, GEODETIC)) {
      List<CsvColumn> missing = position.stream().filter(c -> !columns.containsKey(c)).toList();
      if (missing.size() == 3 || missing.isEmpty()) {
        continue;
      }
      if (!columns.keySet().containsAll(ECEF) && !columns.keySet().containsAll(GEODETIC)) {
        throw refuse(
            line,
            "the column " + missing.get(0).key() + " is missing; the header needs " + COLUMNS);
      }
      position.stream().filter(c -> columns.remove(c) != null).forEach(c -> unknown.add(c.key()));
    }
    if (!unknown.isEmpty()) {
      warnings.add(file + ": no use is made of " + Survey.countAndList(unknown, "column"));
    }
  }

  private List<Line> lines(CsvRows rows) {
    List<Line> lines = new ArrayList<>();
    while (rows.hasNext()) {
      int number = rows.line();
      List<String> row = rows.next();
      Map<CsvColumn, String> cells = new EnumMap<>(CsvColumn.class);
      columns.forEach(
          (column, at) -> {
            if (at < row.size() && !row.get(at).isEmpty()) {
              cells.put(column, row.get(at));
            }
          });
      boolean repeatsHeader =
          cells.entrySet().stream().allMatch(c -> CsvColumn.headed(c.getValue()) == c.getKey());
      boolean statesNothing = cells.keySet().stream().allMatch(STATION::equals);
      if (statesNothing || repeatsHeader || row.get(0).startsWith("#")) {
        continue;
      }
      if (row.stream().skip(headerWidth).anyMatch(cell -> !cell.isEmpty())) {
        throw refuse(
            number,
            "the row has more cells than the header; put a number with a comma in double quotes");
      }
      if (lines.size() == MAX_ROWS) {
        throw refuse(number, "over " + Text.count(MAX_ROWS, "row"));
      }
      lines.add(new Line(number, cells));
    }
    return lines;
  }

  private void noteDecimalMarks(Line line) {
    line.cells()
        .forEach(
            (column, cell) -> {
              if (column.isNumber()) {
                NumberCell number = NumberCell.of(cell).within(column.least, column.most);
                hasDecimalPoints |= number.needsPoint();
                hasDecimalCommas |= number.needsComma();
              }
            });
  }

  private Expectation expectation(Line line) {
    return new Expectation(
        marker(line),
        line.cells().containsKey(ANTENNA_HEIGHT)
            ? new Enu(0, 0, number(line, ANTENNA_HEIGHT))
            : null,
        equipment(line, ANTENNA),
        equipment(line, RECEIVER));
  }

  /**
   * From x, y and z where the row has them, since latitude and longitude are more often rounded.
   */
  private @Nullable Vector3 marker(Line line) {
    if (ECEF.stream().anyMatch(line.cells()::containsKey)) {
      Vector3 marker = new Vector3(number(line, X), number(line, Y), number(line, Z));
      if (!Geodetic.of(marker).isOnTheGround()) {
        throw refuse(
            line.number(),
            "x, y and z are not on the Earth's surface; they must be Earth-centred and in metres");
      }
      noteIfRounded(line, 1, marker.x(), marker.y(), marker.z());
      return marker;
    }
    if (GEODETIC.stream().noneMatch(line.cells()::containsKey)) {
      return null;
    }
    double latitude = number(line, LATITUDE);
    double longitude = number(line, LONGITUDE);
    // The sixth decimal of a degree is 11 cm.
    noteIfRounded(line, 6, latitude, longitude);
    return Geodetic.ofDegrees(latitude, longitude, number(line, HEIGHT)).toEcef();
  }

  private void noteIfRounded(Line line, int decimals, double... values) {
    for (double value : values) {
      if (Decimals.round(value, decimals) != value) {
        return;
      }
    }
    rounded.add(text(line, STATION));
  }

  private double number(Line line, CsvColumn column) {
    String cell = line.cells().get(column);
    if (cell == null) {
      throw refuse(line.number(), column.key() + " is empty");
    }
    NumberCell number = NumberCell.of(cell).within(column.least, column.most);
    if (number.needsComma()) {
      return number.withComma();
    }
    if (number.needsPoint() || number.withPoint() == number.withComma()) {
      return number.withPoint();
    }
    String given = column.key() + " is '" + Text.excerpt(cell) + "'";
    if (Double.isNaN(number.withPoint())) {
      String unit = column == LATITUDE || column == LONGITUDE ? "decimal degrees" : "metres";
      throw refuse(
          line.number(),
          "%s, but must be in %s, from %s to %s"
              .formatted(given, unit, Text.brief(column.least), Text.brief(column.most)));
    }
    if (hasDecimalPoints == hasDecimalCommas) {
      throw refuse(
          line.number(),
          "%s, which may mean %s or %s; write every number with the same decimal mark"
              .formatted(given, Text.brief(number.withPoint()), Text.brief(number.withComma())));
    }
    return hasDecimalPoints ? number.withPoint() : number.withComma();
  }

  private String equipment(Line line, CsvColumn column) {
    String name = text(line, column);
    if (name.length() > Expectation.MAX_NAME_LENGTH) {
      throw refuse(
          line.number(), column.key() + " has over " + Expectation.MAX_NAME_LENGTH + " characters");
    }
    return name;
  }

  private String text(Line line, CsvColumn column) {
    String cell = line.cells().getOrDefault(column, "");
    if (TextFile.hasUndecodable(cell)) {
      throw refuse(line.number(), column.key() + " is not UTF-8; save the file as 'CSV UTF-8'");
    }
    return Text.withoutControls(cell, ' ').replaceAll("\\h", " ");
  }

  private BadInputException refuse(int line, String cause) {
    return new BadInputException(file + ", line " + line + ": " + cause);
  }
}
