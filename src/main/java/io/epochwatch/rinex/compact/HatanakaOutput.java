package io.epochwatch.rinex.compact;

import static io.epochwatch.rinex.line.HeaderLine.LABEL_COLUMN;
import static io.epochwatch.rinex.line.Line.VALUE_WIDTH;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.product.Product;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * An output stream that compresses RINEX 3 observation text to Compact RINEX 3.0 (Hatanaka 2008),
 * as {@code rnx2crx} does. {@code convert} uses it to write {@code .crx} files.
 *
 * <p>The text must be valid RINEX whose lines end in a line feed. The caller closes the underlying
 * stream.
 */
public final class HatanakaOutput extends OutputStream {

  private static final int FLAG_COLUMN = 31;
  private static final int COUNT_END = 35;

  /**
   * At this column a plain epoch line has its clock offset, and a compact one its list of
   * satellites.
   */
  private static final int LIST_COLUMN = 41;

  private static final int ID_WIDTH = 3;

  private static final int FIELD_WIDTH = 16;

  /** One satellite's encoders and last flags. They are dropped when it is missing from an epoch. */
  private static final class SatelliteState {
    final DifferenceEncoder[] columns;
    String flags = "";

    SatelliteState(int types) {
      columns = new DifferenceEncoder[types];
      Arrays.setAll(columns, column -> new DifferenceEncoder(true));
    }
  }

  private final OutputStream out;
  private final StringBuilder line = new StringBuilder();
  private final StringBuilder text = new StringBuilder();
  private final Map<Character, Integer> typeCounts = new HashMap<>();

  /** The plain lines of the epoch that is being written. */
  private final List<String> record = new ArrayList<>();

  private Map<String, SatelliteState> satellites = new HashMap<>();
  private DifferenceEncoder clock = new DifferenceEncoder(false);
  private String epochLine = "";
  private boolean inHeader = true;

  public HatanakaOutput(OutputStream out, Instant now) {
    this.out = out;
    String date =
        DateTimeFormatter.ofPattern("dd-MMM-yy HH:mm", Locale.US)
            .format(now.atOffset(ZoneOffset.UTC));
    text.append(
        String.format(
            Locale.ROOT, "%-20s%-40sCRINEX VERS   / TYPE\n", "3.0", "COMPACT RINEX FORMAT"));
    text.append(
        String.format(
            Locale.ROOT, "%-40.40s%-20sCRINEX PROG / DATE\n", Product.NAME_AND_VERSION, date));
  }

  @Override
  public void write(int octet) throws IOException {
    if (octet != '\n') {
      line.append((char) (octet & 0xff));
      return;
    }
    if (inHeader) {
      copyHeaderLine(line.toString());
    } else {
      collect(line.toString());
    }
    line.setLength(0);
    out.write(text.toString().getBytes(ISO_8859_1));
    text.setLength(0);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int at = offset; at < offset + length; at++) {
      write(bytes[at]);
    }
  }

  private void copyHeaderLine(String plain) {
    if (plain.startsWith("SYS / # / OBS TYPES", LABEL_COLUMN) && plain.charAt(0) != ' ') {
      typeCounts.put(plain.charAt(0), Integer.parseInt(plain.substring(1, 6).strip()));
    }
    inHeader &= !plain.startsWith("END OF HEADER", LABEL_COLUMN);
    text.append(plain);
    endLine();
  }

  private void collect(String plain) {
    record.add(plain);
    String first = record.get(0);
    if (record.size() <= Integer.parseInt(first.substring(FLAG_COLUMN + 1, COUNT_END).strip())) {
      return;
    }
    if (first.charAt(FLAG_COLUMN) > '1') {
      // An event is copied as it is, and every arc begins anew after it.
      record.forEach(this::copyHeaderLine);
      epochLine = "";
      satellites.clear();
      clock = new DifferenceEncoder(false);
    } else {
      writeEpoch(first, record.subList(1, record.size()));
    }
    record.clear();
  }

  private void writeEpoch(String plain, List<String> observations) {
    StringBuilder listed =
        new StringBuilder(plain.substring(0, COUNT_END))
            .append(" ".repeat(LIST_COLUMN - COUNT_END));
    observations.forEach(each -> listed.append(each, 0, ID_WIDTH));
    if (epochLine.isEmpty()) {
      text.append(listed);
    } else {
      writeChanges(epochLine, listed);
    }
    epochLine = listed.toString();
    endLine();
    clock.write(plain, LIST_COLUMN, plain.length(), text);
    endLine();

    Map<String, SatelliteState> before = satellites;
    satellites = new HashMap<>();
    for (String each : observations) {
      String id = each.substring(0, ID_WIDTH);
      SatelliteState state = before.get(id);
      if (state == null) {
        state = new SatelliteState(typeCounts.getOrDefault(id.charAt(0), 0));
      }
      satellites.put(id, state);
      writeSatellite(each, state);
    }
  }

  private void writeSatellite(String plain, SatelliteState state) {
    StringBuilder flags = new StringBuilder();
    for (int type = 0; type < state.columns.length; type++) {
      int end = ID_WIDTH + type * FIELD_WIDTH + VALUE_WIDTH;
      state.columns[type].write(plain, end - VALUE_WIDTH, end, text);
      text.append(' ');
      flags.append(at(plain, end)).append(at(plain, end + 1));
    }
    // At a satellite's first epoch all flags are written, by comparing them with question marks.
    writeChanges(state.flags.isEmpty() ? "?".repeat(flags.length()) : state.flags, flags);
    state.flags = flags.toString();
    endLine();
  }

  /**
   * Writes a text difference: a blank for an unchanged character, an ampersand for one that became
   * blank, and otherwise the new character.
   */
  private void writeChanges(String before, CharSequence now) {
    for (int column = 0; column < Math.max(before.length(), now.length()); column++) {
      char c = at(now, column);
      text.append(c == at(before, column) ? ' ' : c == ' ' ? '&' : c);
    }
  }

  private static char at(CharSequence characters, int column) {
    return column < characters.length() ? characters.charAt(column) : ' ';
  }

  private void endLine() {
    while (text.length() > 0 && text.charAt(text.length() - 1) == ' ') {
      text.setLength(text.length() - 1);
    }
    text.append('\n');
  }
}
