package io.epochwatch.rinex;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rinex.header.HeaderParser;
import io.epochwatch.rinex.header.ObservationType;
import io.epochwatch.rinex.header.TypeTable;
import io.epochwatch.rinex.line.FormatLine;
import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.Warnings;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Builds an {@link Epoch} from the numbers that the RINEX reader has parsed.
 *
 * <p>RINEX gives each satellite one column for each observation type (C1C, L1C, ...). An epoch has
 * one row for each signal, which holds its code, phase, Doppler and C/N0. This class maps columns
 * to rows by the header's list of types, applies the scale factors, and counts the values that it
 * cannot use. The plain and the Hatanaka reader share it.
 */
final class EpochAssembler {
  /** The number of different satellite ids: a letter and two digits. */
  static final int IDS = 26 * 100;

  /** The values of one signal: code, phase, Doppler and signal strength. */
  private static final int KINDS = 4;

  private static final int PHASE = ObservationType.Kind.PHASE.ordinal();

  /** The mapping from one system's columns to its signals. */
  private static final class Layout {
    final Signal[] signals;

    /** For each column, signal * {@link #KINDS} + kind; negative if it is not read. */
    final int[] cells;

    /** For each column, 1000 times its scale factor. It turns the parsed integer into the value. */
    final double[] divisors;

    Layout(Signal[] signals, int[] cells, double[] divisors) {
      this.signals = signals;
      this.cells = cells;
      this.divisors = divisors;
    }
  }

  private final EpochBuilder builder = new EpochBuilder();
  private final @Nullable Layout[] layouts = new Layout[26];
  private final @Nullable Satellite[] satellites = new Satellite[IDS];
  private final int[] columnCounts = new int[26];
  private final Warnings warnings;
  private final OmissionCounts omissions;
  private final BitSet satellitesInEpoch = new BitSet(IDS);
  private double[] cellValues = new double[0];
  private int[] rowFlags = new int[0];
  private char defaultLetter = 'G';
  private int epochFlags;

  EpochAssembler(Warnings warnings, OmissionCounts omissions) {
    this.omissions = omissions;
    this.warnings = warnings;
    for (int index = 0; index < Satellite.COUNT; index++) {
      Satellite satellite = Satellite.ofIndex(index);
      satellites[(satellite.system().letter() - 'A') * 100 + satellite.number()] = satellite;
    }
  }

  /**
   * Rebuilds the mapping of columns. Call it after the header, and whenever an event changes it.
   */
  void configure(FormatLine format, HeaderParser header, Line where) {
    defaultLetter = GnssSystem.ofLetter(format.system()) == null ? 'G' : format.system();
    int maxColumns = 0;
    for (char letter = 'A'; letter <= 'Z'; letter++) {
      int count = header.types().count(letter);
      GnssSystem system = GnssSystem.ofLetter(letter);
      columnCounts[letter - 'A'] = count;
      layouts[letter - 'A'] =
          system == null || count == 0 ? null : layout(system, header.types(), where);
      maxColumns = Math.max(maxColumns, count);
    }
    cellValues = new double[maxColumns * KINDS];
    rowFlags = new int[maxColumns];
    for (Map.Entry<Satellite, Integer> entry : header.channels().entrySet()) {
      builder.channel(entry.getKey(), entry.getValue());
    }
  }

  private Layout layout(GnssSystem system, TypeTable table, Line where) {
    List<ObservationType> types = table.types(system);
    TreeSet<Signal> distinct = new TreeSet<>();
    for (ObservationType type : types) {
      if (type.signal() != null) {
        distinct.add(type.signal());
      } else if (type.kind() != ObservationType.Kind.OTHER && type.name().length() == 3) {
        warnings.add(where, system.displayName() + " has no type " + type.name() + "; skipped");
      }
    }
    List<Signal> signals = new ArrayList<>(distinct);
    int[] cells = new int[types.size()];
    double[] divisors = new double[types.size()];
    for (int column = 0; column < cells.length; column++) {
      ObservationType type = types.get(column);
      cells[column] =
          type.signal() == null
              ? -1
              : signals.indexOf(type.signal()) * KINDS + type.kind().ordinal();
      divisors[column] = 1000.0 * table.factor(system, type.name());
    }
    return new Layout(signals.toArray(new Signal[0]), cells, divisors);
  }

  /**
   * Parses a satellite such as {@code G05} at a column, and returns a number below {@link #IDS}.
   */
  int id(Line line, int column) {
    char letter = line.at(column) == ' ' ? defaultLetter : (char) (line.at(column) & ~0x20);
    int number = line.integer(column + 1, column + 3);
    if (letter < 'A' || letter > 'Z' || number < 0 || line.at(column + 2) == ' ') {
      throw line.damage("a satellite is due, not " + line.quote(column, column + 3));
    }
    return (letter - 'A') * 100 + number;
  }

  static String name(int id) {
    return (char) ('A' + id / 100) + (id % 100 < 10 ? "0" : "") + id % 100;
  }

  int columnCount(int id) {
    return columnCounts[id / 100];
  }

  /**
   * Starts an epoch. After a power failure (epoch flag 1), every phase is marked as having lost
   * lock.
   */
  void begin(boolean powerFailed) {
    builder.clear();
    satellitesInEpoch.clear();
    epochFlags = powerFailed ? Epoch.LOSS_OF_LOCK : 0;
  }

  /**
   * Adds one satellite.
   *
   * @param thousandths each column's value; zero where absent
   * @param digits each column's loss-of-lock and strength characters
   */
  void add(int id, long[] thousandths, byte[] digits, Line where) {
    Satellite satellite = satellites[id];
    Layout layout = layouts[id / 100];
    if (satellite == null || layout == null) {
      String why = satellite == null ? " is no known satellite" : " has no types in the header";
      warnings.add(where, name(id) + why + "; skipped");
      omissions.add(OmissionCounts.Reason.UNKNOWN_SATELLITES, 1);
      return;
    }
    if (satellitesInEpoch.get(id)) {
      warnings.add(where, name(id) + " is in one epoch twice; the later record counts");
      omissions.add(OmissionCounts.Reason.REPEATED_SATELLITES, 1);
    }
    satellitesInEpoch.set(id);
    storeByCell(layout, thousandths, digits);
    for (int row = 0; row < layout.signals.length; row++) {
      addRow(satellite, layout.signals[row], row);
    }
  }

  /** Counts a field that is filled with stars, which FORTRAN writes when a value does not fit. */
  void overflowed() {
    omissions.add(OmissionCounts.Reason.OVERFLOWED_VALUES, 1);
  }

  /** Counts and warns of a satellite's line that has more columns than the header has types. */
  void undeclaredColumns(int id, Line where) {
    omissions.add(OmissionCounts.Reason.UNDECLARED_COLUMNS, 1);
    GnssSystem system = GnssSystem.ofLetter((char) ('A' + id / 100));
    if (system != null) {
      warnings.add(
          where,
          system.displayName()
              + " records have more columns than the header's "
              + Text.count(columnCount(id), "type")
              + "; the further values are left out");
    }
  }

  private void storeByCell(Layout layout, long[] thousandths, byte[] digits) {
    int[] cells = layout.cells;
    for (int column = 0; column < cells.length; column++) {
      int cell = cells[column];
      if (thousandths[column] != 0 && cell >= 0) {
        cellValues[cell] = (double) thousandths[column] / layout.divisors[column];
        if (cell % KINDS == PHASE) {
          int lock = digit(digits[2 * column]) & (Epoch.LOSS_OF_LOCK | Epoch.HALF_CYCLE);
          int strength = digit(digits[2 * column + 1]) << Epoch.STRENGTH_SHIFT;
          rowFlags[cell / KINDS] = lock | strength | epochFlags;
        }
      } else if (thousandths[column] != 0) {
        omissions.add(OmissionCounts.Reason.UNKNOWN_TYPES, 1);
      }
    }
  }

  private void addRow(Satellite satellite, Signal signal, int row) {
    int at = row * KINDS;
    double[] cells = cellValues;
    if (cells[at] != 0 || cells[at + 1] != 0 || cells[at + 2] != 0 || cells[at + 3] != 0) {
      builder.add(
          satellite, signal, take(at), take(at + 1), take(at + 2), take(at + 3), rowFlags[row]);
      rowFlags[row] = 0;
    }
  }

  private double take(int cell) {
    double value = cellValues[cell];
    cellValues[cell] = 0;
    return value == 0 ? Double.NaN : value;
  }

  private static int digit(byte character) {
    return character >= '0' && character <= '9' ? character - '0' : 0;
  }

  Epoch build(GpsTime time) {
    return builder.build(time, Epoch.NO_ARRIVAL);
  }
}
