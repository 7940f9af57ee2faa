package io.epochwatch.report;

import io.epochwatch.network.incident.Incident;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * Formats the text summary that {@code check} and {@code report} print, optionally with ANSI
 * colours.
 */
public final class TerminalReport {
  private static final String BOLD = "1";
  private static final String DIM = "2";
  private static final String RED = "31";
  private static final String GREEN = "32";
  private static final String YELLOW = "33";

  private static final String REMARK_INDENT = " ".repeat(13);

  private final StringBuilder text = new StringBuilder();
  private final boolean colour;

  private TerminalReport(boolean colour) {
    this.colour = colour;
  }

  public static Draft of(StationReport report, boolean colour) {
    TerminalReport out = new TerminalReport(colour);
    out.line(out.styled(BOLD, report.station()) + "  " + ReportText.span(report));
    for (String damage : report.source().damage()) {
      out.line("  " + out.styled(RED, "PARTIAL   " + damage));
    }
    out.text.append(Draft.GAP);
    out.lines(ReportText.station(report));
    out.heading("Grades (a figure beyond its limit is marked ! below)");
    out.grades(Grades.of(report));
    out.text.append(Draft.GAP);
    String teqc = TeqcFigures.of(report.tally()).text();
    if (!teqc.isEmpty()) {
      out.line("  " + out.styled(DIM, teqc));
    }
    out.table(Tables.systems(report));
    out.table(Tables.signals(report));
    out.table(Tables.positions(report));
    out.text.append(Draft.GAP);
    out.heading("Events");
    out.lines(ReportText.events(report));
    List<String> notes = report.notes();
    if (!notes.isEmpty()) {
      out.heading("Notes");
      notes.forEach(note -> out.line("  " + out.styled(YELLOW, note)));
    }
    return new Draft(out.text.toString(), Assessment.of(report));
  }

  /** The sentences that open a station's summary, each on a line of its own. */
  public static String opening(Assessment assessment, boolean colour) {
    TerminalReport out = new TerminalReport(colour);
    String tone =
        switch (assessment.fitness()) {
          case FIT -> GREEN;
          case UNKNOWN, LIMITED -> YELLOW;
          case UNFIT -> RED;
        };
    out.line("");
    out.line("  " + out.styled(BOLD + ";" + tone, assessment.verdict()));
    out.line("  " + Text.printable(assessment.finding()));
    out.line("  " + Text.printable(assessment.advice()));
    out.line("");
    return out.text.toString();
  }

  public static Draft.Inserts of(CoordinateReport coordinates, boolean colour) {
    TerminalReport grade = new TerminalReport(colour);
    grade.grades(coordinates.isGraded() ? List.of(coordinates.grade()) : List.of());
    TerminalReport section = new TerminalReport(colour);
    section.heading("Coordinates, from baselines to the neighbours");
    section.lines(coordinates.lines());
    return new Draft.Inserts(grade.text.toString(), section.text.toString());
  }

  /** The incidents, which are printed before the stations. */
  public static String of(NetworkReport network, boolean colour) {
    TerminalReport out = new TerminalReport(colour);
    out.line(out.styled(BOLD, network.title()) + "  " + network.basis());
    for (Incident incident : network.incidents()) {
      out.line("");
      String title = out.styled(incident.kind().needsPerson() ? RED : YELLOW, incident.title());
      out.line("  " + NetworkReport.start(incident) + "  " + title);
      out.line("    " + Text.printable(incident.text()));
      out.line(
          "    " + out.styled(DIM, "Stations  ") + Text.printable(NetworkReport.names(incident)));
    }
    return out.text.toString();
  }

  /** The table of all stations, which is printed after them. */
  public static String of(Overview overview, boolean colour) {
    TerminalReport out = new TerminalReport(colour);
    out.table(overview.table());
    return out.text.toString();
  }

  private void grades(List<Grade> grades) {
    for (Grade grade : grades) {
      String verdict =
          switch (grade.outcome()) {
            case PASS -> styled(GREEN, "pass   ");
            case FAIL -> styled(RED, "FAIL   ");
            case UNKNOWN -> styled(YELLOW, "unknown");
          };
      line(
          "  "
              + verdict
              + "  "
              + left(grade.criterion().title(), 14)
              + styled(BOLD, left(grade.measuredText(), 18))
              + left(grade.limitText(), 19)
              + styled(DIM, grade.basis()));
      grade.remarks().forEach(remark -> line(REMARK_INDENT + Text.printable(remark)));
    }
  }

  private void table(Table table) {
    if (table.rows().isEmpty()) {
      return;
    }
    List<Table.Cell> headings = new ArrayList<>();
    int[] widths = new int[table.headings().size()];
    for (int column = 0; column < widths.length; column++) {
      headings.add(Table.Cell.of(table.headings().get(column)));
      widths[column] = table.headings().get(column).length();
      for (List<Table.Cell> row : table.rows()) {
        widths[column] = Math.max(widths[column], row.get(column).text().length());
      }
    }
    heading(table.title());
    line(styled(DIM, row(headings, widths, table.textColumns())));
    for (List<Table.Cell> row : table.rows()) {
      line(row(row, widths, table.textColumns()));
    }
  }

  private String row(List<Table.Cell> cells, int[] widths, int textColumns) {
    StringBuilder row = new StringBuilder(" ");
    for (int column = 0; column < widths.length; column++) {
      Table.Cell cell = cells.get(column);
      String padded =
          column < textColumns
              ? left(Text.printable(cell.text()), widths[column])
              : " ".repeat(widths[column] - cell.text().length()) + cell.text();
      row.append(' ').append(cell.beyondLimit() ? styled(RED, padded + "!") : padded + " ");
    }
    return row.toString().stripTrailing();
  }

  private void lines(List<ReportText.Line> lines) {
    int width = 0;
    for (ReportText.Line line : lines) {
      width = Math.max(width, line.label().length() + 2);
    }
    for (ReportText.Line line : lines) {
      line("  " + styled(DIM, left(line.label(), width)) + Text.printable(line.text()));
    }
  }

  private void heading(String title) {
    line("");
    line(styled(BOLD, title));
  }

  private void line(String line) {
    text.append(line).append('\n');
  }

  private String styled(String code, String plain) {
    return colour
        ? "\033[" + code + "m" + Text.printable(plain) + "\033[0m"
        : Text.printable(plain);
  }

  private static String left(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }
}
