package io.epochwatch.rinex;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.OmissionCounts.Reason;
import io.epochwatch.rinex.header.HeaderParser;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.line.Columns;
import io.epochwatch.rinex.line.FormatLine;
import io.epochwatch.rinex.line.HeaderLine;
import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.LineReader;
import io.epochwatch.rinex.line.RinexException;
import io.epochwatch.rinex.line.Warnings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a RINEX observation file of version 2, 3 or 4, plain or Hatanaka-compressed, one record at
 * a time.
 *
 * <p>A damaged line loses only the epoch that it is in. {@link #next} then throws a {@link
 * RinexException}, and the following call resumes at the next readable epoch.
 */
public final class ObservationReader implements RinexReader {
  private final LineReader lines;
  private final LeapSeconds leapSeconds;
  private final Warnings warnings = new Warnings();
  private final OmissionCounts leftOut = new OmissionCounts();
  private final EpochAssembler assembler = new EpochAssembler(warnings, leftOut);
  private final ObservationHeader header;
  private final Deque<StationRecord> ready = new ArrayDeque<>();
  private FormatLine format;
  private EpochLine epochLine;
  private HeaderParser parser;
  private EpochBody body;
  private @Nullable StationMetadata lastMetadata;
  private boolean keepsAuxiliaryRecords;

  /** The first line of the record that is being read. */
  private long recordLine;

  private boolean damaged;

  /**
   * True while header lines inside the file are being read. If those are damaged, the meaning of
   * the columns is unknown, so reading resumes only at a new header.
   */
  private boolean typesUnknown;

  ObservationReader(LineReader lines, FormatLine format, LeapSeconds leapSeconds) {
    this.lines = lines;
    this.leapSeconds = leapSeconds;
    readHeader(format);
    this.header = parser.header();
    emitMetadataIfChanged();
  }

  private void readHeader(FormatLine first) {
    format = first;
    epochLine = new EpochLine(format.isVersion2());
    parser = new HeaderParser(format, leapSeconds, warnings);
    body =
        format.compact()
            ? new HatanakaBody(lines, assembler, warnings, format.isVersion2())
            : new PlainBody(lines, assembler, format.isVersion2());
    parser.readHeader(lines);
    assembler.configure(format, parser, lines.line());
  }

  /** The header at the start of the file. */
  public ObservationHeader header() {
    return header;
  }

  /** Makes {@link #next} also return clock offsets and events, as {@link AuxiliaryRecord}s. */
  public void keepAuxiliaryRecords() {
    keepsAuxiliaryRecords = true;
  }

  @Override
  public List<String> warnings() {
    return warnings.list();
  }

  /** The counts of what has been skipped so far. */
  public OmissionCounts leftOut() {
    return leftOut;
  }

  /**
   * The next {@link Epoch}, or {@link StationMetadata} at the start and wherever the header
   * changes; null at the end of the file.
   */
  public @Nullable StationRecord next() {
    if (damaged) {
      skipDamage();
    }
    while (ready.isEmpty()) {
      damaged = true;
      recordLine = lines.line().number + 1;
      Line line = body.nextEpochLine();
      if (line != null) {
        recordLine = line.number;
        readRecord(line);
      }
      damaged = false;
      if (line == null) {
        break;
      }
    }
    return ready.poll();
  }

  private void skipDamage() {
    // If the epoch had too few lines, the line that failed is the start of the next epoch.
    if (lines.line().number > recordLine && lines.hasLine()) {
      lines.pushBack();
    }
    boolean found = seekRecord();
    leftOut.add(Reason.DAMAGED_LINES, lines.line().number + (found ? 0 : 1) - recordLine);
    damaged = false;
  }

  /** Moves to just before the next line at which reading can begin; false if there is none. */
  private boolean seekRecord() {
    while (lines.next()) {
      Line line = lines.line();
      if ((!typesUnknown && body.canBeginAt(line, epochLine)) || HeaderLine.beginsFile(line)) {
        lines.pushBack();
        return true;
      }
    }
    return false;
  }

  private void readRecord(Line line) {
    int flag = epochLine.flag(line);
    int count = epochLine.count(line);
    if (!epochLine.fits(line)) {
      readUnexpectedLine(line);
    } else if (flag <= EpochLine.POWER_FAILURE) {
      readEpoch(line, flag, count);
    } else if (flag == EpochLine.SLIP_RECORDS) {
      // Programs differ in the layout of these records, so they are skipped without parsing.
      leftOut.add(Reason.SLIP_RECORDS, count);
      seekRecord();
    } else {
      readEvent(line, flag, count);
    }
  }

  private void readEpoch(Line line, int flag, int count) {
    GpsTime time = epochLine.time(line, parser.timeScale(), leapSeconds);
    assembler.begin(flag == EpochLine.POWER_FAILURE);
    double offsetSeconds = body.readClockOffset(line, count, keepsAuxiliaryRecords);
    body.readSatellites(line, count);
    if (!Double.isNaN(offsetSeconds)) {
      ready.add(new AuxiliaryRecord.ClockOffset(time, offsetSeconds));
    }
    ready.add(assembler.build(time));
    if (format.isVersion2() && !format.compact()) {
      rejectSurplusLine();
    }
  }

  /**
   * Rejects a RINEX 2 epoch that is followed by a surplus line of numbers. Such lines do not name
   * their satellite, so with one too many the values may belong to the wrong satellites.
   */
  private void rejectSurplusLine() {
    long first = recordLine;
    recordLine = lines.line().number + 1;
    if (!lines.nextNotBlank()) {
      return;
    }
    Line next = lines.line();
    if (lines.isTerminated() && !epochLine.fits(next) && next.holdsOnlyNumbers()) {
      recordLine = first;
      ready.clear();
      throw next.damage("the epoch has more lines than its satellites need");
    }
    lines.pushBack();
  }

  /** Reads an event (epoch flags 2 to 5) and the header lines that belong to it. */
  private void readEvent(Line line, int flag, int count) {
    GpsTime time = keepsAuxiliaryRecords ? eventTime(line) : null;
    if (flag == EpochLine.STARTS_MOVING || flag == EpochLine.NEW_SITE) {
      String what = flag == EpochLine.NEW_SITE ? "is at a new site" : "starts to move";
      warnings.add(line, "an event says that the antenna " + what + " (flag " + flag + ")");
    }
    String marker = parser.markerName();
    List<String> kept = readEventLines(count);
    if (count > 0) {
      parser.types().check(lines.line(), warnings);
      assembler.configure(format, parser, lines.line());
      headerChanged(marker);
    }
    if (keepsAuxiliaryRecords && (flag != EpochLine.HEADER_FOLLOWS || !kept.isEmpty())) {
      ready.add(new AuxiliaryRecord.EventMark(time, flag, kept));
    }
  }

  private @Nullable GpsTime eventTime(Line line) {
    try {
      return epochLine.isUndated(line)
          ? null
          : epochLine.time(line, parser.timeScale(), leapSeconds);
    } catch (RinexException e) {
      warnings.add(line, "an event's date cannot be read and is left blank");
      return null;
    }
  }

  /** Returns the lines that a copy of the event keeps. */
  private List<String> readEventLines(int count) {
    List<String> kept = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      if (!lines.next()) {
        throw lines.line().damage("the file ends in the middle of an event's header lines");
      }
      HeaderLine line = HeaderLine.of(lines.line());
      if (!line.hasKnownLabel() && body.canBeginAt(lines.line(), epochLine)) {
        warnings.add(lines.line(), "an event counts more header lines than it has");
        lines.pushBack();
        break;
      }
      typesUnknown = true;
      parser.accept(line, lines.line());
      typesUnknown = false;
      if (HeaderParser.isKeptInEvents(line.label())) {
        kept.add(Columns.headerLine(line.content(), line.label()));
      }
    }
    return List.copyOf(kept);
  }

  private void headerChanged(String markerBefore) {
    String marker = parser.markerName();
    if (!markerBefore.isEmpty() && !marker.equalsIgnoreCase(markerBefore)) {
      warnings.add(lines.line(), "the marker changes from " + markerBefore + " to " + marker);
    }
    emitMetadataIfChanged();
  }

  private void emitMetadataIfChanged() {
    StationMetadata station = parser.station();
    if (!Objects.equals(lastMetadata, station)) {
      lastMetadata = station;
      ready.add(station);
    }
  }

  /**
   * Handles a line where an epoch was expected. The header of a concatenated file, a comment and an
   * end-of-file line are accepted. Anything else is damage.
   */
  private void readUnexpectedLine(Line line) {
    HeaderLine unexpected = HeaderLine.of(lines.line());
    if (unexpected.isFirst()) {
      readConcatenatedHeader();
    } else if (!unexpected.isEndMark()
        && (!unexpected.label().equals("COMMENT") || format.compact())) {
      throw line.damage(
          lines.isTerminated()
              ? "an epoch is due, not " + line.quote(0, line.length())
              : "the file ends in the middle of an epoch");
    }
  }

  private void readConcatenatedHeader() {
    String marker = parser.markerName();
    typesUnknown = true;
    lines.pushBack();
    FormatLine next = FormatLine.read(lines);
    if (next.type() != 'O') {
      recordLine = lines.line().number;
      throw lines.line().damage("a file of another kind begins here");
    }
    readHeader(next);
    typesUnknown = false;
    headerChanged(marker);
  }
}
