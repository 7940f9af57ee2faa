package io.epochwatch.rinex;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an observation file of version 2, 3 or 4, plain or Hatanaka, one record at a time. */
public final class ObservationReader implements RinexReader {
  private static final int POWER_FAILURE = 1;
  private static final int SLIP_RECORDS = 6;
  private static final double END_MARGIN_SECONDS = 1;

  private final LineReader lines;
  private final LeapSeconds leapSeconds;
  private final Warnings warnings = new Warnings();
  private final ColumnRows assembler = new ColumnRows(warnings);
  private final ObservationHeader header;
  private FormatLine format;
  private HeaderParser parser;
  private EpochBody body;
  private @Nullable StationMetadata announced;
  private boolean headerChanged;
  private @Nullable GpsTime last;
  private double stepSeconds;

  ObservationReader(LineReader lines, FormatLine format, LeapSeconds leapSeconds) {
    this.lines = lines;
    this.leapSeconds = leapSeconds;
    readHeader(format);
    this.header = parser.header();
  }

  private void readHeader(FormatLine first) {
    format = first;
    parser = new HeaderParser(format, leapSeconds, warnings);
    body =
        format.compact()
            ? new CompactBody(lines, assembler, warnings, format.isVersion2())
            : new PlainBody(lines, assembler, format.isVersion2());
    parser.readHeader(lines);
    assembler.configure(format, parser, lines.line());
    headerChanged = true;
  }

  /** The header at the start of the file. */
  public ObservationHeader header() {
    return header;
  }

  @Override
  public List<String> warnings() {
    return warnings.list();
  }

  /**
   * The next {@link Epoch}, or {@link StationMetadata} at the start and wherever the header
   * changes; null at the end of the file.
   */
  public @Nullable StationRecord next() {
    while (true) {
      if (headerChanged) {
        headerChanged = false;
        StationMetadata station = parser.station();
        if (!station.equals(announced)) {
          announced = station;
          return station;
        }
      }
      Line line = body.nextEpochLine();
      if (line == null) {
        warnOfEarlyEnd();
        return null;
      }
      Epoch epoch = readRecord(line);
      if (epoch != null) {
        stepSeconds = last == null ? 0 : epoch.time().secondsSince(last);
        last = epoch.time();
        return epoch;
      }
    }
  }

  /** A file that was cut between two epochs shows it only here. */
  private void warnOfEarlyEnd() {
    GpsTime promised = header.lastEpoch();
    if (promised != null
        && last != null
        && promised.secondsSince(last) > stepSeconds + END_MARGIN_SECONDS) {
      warnings.add(lines.line(), "the file ends at " + last + ", but its header says " + promised);
    }
  }

  private @Nullable Epoch readRecord(Line line) {
    int flagColumn = format.isVersion2() ? 28 : 31;
    int flag = line.integer(flagColumn - 2, flagColumn + 1);
    int count = line.integer(flagColumn + 1, flagColumn + 4);
    boolean marked = format.isVersion2() || line.at(0) == '>';
    boolean blank = line.isBlank(flagColumn, flagColumn + 4);
    if (!marked || blank || flag < 0 || flag > SLIP_RECORDS || count < 0) {
      readStrayLine(line);
    } else if (flag <= POWER_FAILURE) {
      GpsTime time = time(line);
      assembler.begin(flag == POWER_FAILURE);
      body.readSatellites(line, count);
      return assembler.build(time);
    } else if (flag == SLIP_RECORDS) {
      body.skipSlipRecords(line, count);
    } else {
      readEvent(count);
    }
    return null;
  }

  private GpsTime time(Line line) {
    int at = format.isVersion2() ? 3 : 6;
    GpsTime time =
        parser
            .timeScale()
            .toGps(
                line.integer(1, at),
                line.integer(at, at + 3),
                line.integer(at + 3, at + 6),
                line.integer(at + 6, at + 9),
                line.integer(at + 9, at + 12),
                line.real(at + 12, at + 23),
                leapSeconds);
    if (time == null) {
      throw line.damage(line.quote(1, at + 23) + " is not a date and time");
    }
    return time;
  }

  /** Flags 2 to 5 are followed by header lines. */
  private void readEvent(int count) {
    for (int i = 0; i < count; i++) {
      if (!lines.next()) {
        throw lines.line().damage("the file ends in the middle of an event's header lines");
      }
      parser.accept(HeaderLine.of(lines.line()), lines.line());
    }
    if (count > 0) {
      parser.types().check(lines.line(), warnings);
      assembler.configure(format, parser, lines.line());
      headerChanged = true;
    }
  }

  /** Files joined end to end have a whole header between epochs, and some a bare comment. */
  private void readStrayLine(Line line) {
    HeaderLine stray = HeaderLine.of(lines.line());
    if (stray.isFirst()) {
      lines.pushBack();
      FormatLine next = FormatLine.read(lines);
      if (next.type() != 'O') {
        throw lines.line().damage("a file of another kind begins here");
      }
      readHeader(next);
    } else if (!stray.label().equals("COMMENT") || format.compact()) {
      throw line.damage(
          lines.isTerminated()
              ? "an epoch is due, not " + line.quote(0, line.length())
              : "the file ends in the middle of an epoch");
    }
  }
}
