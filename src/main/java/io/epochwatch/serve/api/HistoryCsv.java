package io.epochwatch.serve.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.serve.history.HistorySpan;
import io.epochwatch.serve.history.HistoryTotals;
import io.epochwatch.serve.history.HistoryVerdict;
import io.epochwatch.text.Decimals;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Writes an answer of the history API as CSV for spreadsheets (RFC 4180, in UTF-8). Station names
 * come from outside, so any text that a spreadsheet would run as a formula, or turn into a number
 * or a date, gets a leading apostrophe.
 */
final class HistoryCsv {
  static final String CONTENT_TYPE = "text/csv; charset=utf-8";

  /** Without it, Excel reads the file in the system's code page. */
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  /**
   * Where a spreadsheet would find a formula: at the start of a cell, or of a piece that it cuts
   * off because it expects the other separator. Some also take the full-width signs.
   */
  private static final Pattern FORMULA = Pattern.compile("(^|[,;])(?=[\\s\\p{Z}\"]*[-=+@－＝＋＠])");

  /** A name that a spreadsheet would turn into another number or a date: 0036, 1E50, MAR6. */
  private static final Pattern MISREAD =
      Pattern.compile(
          "0\\d+|\\d{12,}|\\d+(e|[-/.,:])[-/.,:\\d]+|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[- ]?\\d+",
          Pattern.CASE_INSENSITIVE);

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

  private final OutputStream out;
  private final boolean decimalComma;

  /** Writes the headings. With a decimal comma, cells are separated by semicolons. */
  HistoryCsv(OutputStream out, boolean decimalComma) throws IOException {
    this.out = out;
    this.decimalComma = decimalComma;
    out.write(BYTE_ORDER_MARK.getBytes(UTF_8));
    List<String> cells =
        new ArrayList<>(List.of("Station", "From (GPS time)", "To (GPS time)", "Verdict"));
    HistoryColumn.ALL.forEach(column -> cells.add(column.title()));
    for (Criterion criterion : HistoryTotals.CRITERIA) {
      cells.add("Grade for " + HistoryColumn.gradeName(criterion));
    }
    cells.add("Causes (longest first)");
    cells.add("Reason for the verdict");
    cells.add("Coordinate offset (m)");
    cells.add("Grade for coordinates");
    line(cells);
  }

  void row(String station, HistorySpan span, HistoryTotals totals) throws IOException {
    HistoryVerdict verdict = totals.verdict();
    List<String> cells =
        new ArrayList<>(
            List.of(text(station), time(span.fromSecond()), time(span.toSecond()), verdict.key()));
    for (HistoryColumn column : HistoryColumn.ALL) {
      cells.add(number(column.figure().applyAsDouble(totals), column.decimals()));
    }
    HistoryTotals.CRITERIA.forEach(criterion -> cells.add(totals.verdict(criterion)));
    cells.add(
        text(
            totals.causeSeconds().entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .map(Map.Entry::getKey)
                .collect(Collectors.joining(" "))));
    cells.add(text(verdict.reason()));
    cells.add(number(totals.coordinates().offsetMeters(), 3));
    cells.add(totals.coordinates().applies() ? totals.coordinates().verdict().key() : "");
    line(cells);
  }

  private String number(double value, int decimals) {
    String number = Double.isFinite(value) ? Decimals.fixed(value, decimals) : "";
    return decimalComma ? number.replace('.', ',') : number;
  }

  private void line(List<String> cells) throws IOException {
    out.write((String.join(decimalComma ? ";" : ",", cells) + "\r\n").getBytes(UTF_8));
  }

  private static String time(long second) {
    return TIME.format(HourEntry.timeOf(second).toDateTime());
  }

  /**
   * Quotes text from outside, and adds an apostrophe wherever a spreadsheet would not take it as
   * text.
   */
  private static String text(String outside) {
    String plain = FORMULA.matcher(Text.withoutControls(outside, ' ')).replaceAll("$1'");
    String kept = MISREAD.matcher(plain).matches() ? "'" + plain : plain;
    return kept.isEmpty() ? "" : '"' + kept.replace("\"", "\"\"") + '"';
  }
}
