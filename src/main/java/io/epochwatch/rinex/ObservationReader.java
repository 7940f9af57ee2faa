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
 * Reads an observation file of version 2, 3 or 4, plain or Hatanaka, one record at a time. Damage
 * costs the epoch that it is in: {@link #next} throws, and the call after that goes on at the next
 * epoch that can be read.
 */
public final class ObservationReader implements RinexReader {
  private final LineReader lines;
  private final LeapSeconds leapSeconds;
  private final Warnings warnings = new Warnings();
  private final OmissionCounts leftOut = new OmissionCounts();
  private final ColumnRows assembler = new ColumnRows(warnings, leftOut);
  private final ObservationHeader header;
  private final Deque<StationRecord> ready = new ArrayDeque<>();
  private FormatLine format;
  private EpochLine epochLine;
  private HeaderParser parser;
  private EpochBody body;
  private @Nullable StationMetadata announced;
  private boolean keepsAsides;

  /** The first line of the record that is being read. */
  private long recordLine;

  private boolean damaged;

  /** Set while header lines are taken in: after damage there, no column's meaning is known. */
  private boolean typesInDoubt;

  ObservationReader(LineReader lines, FormatLine format, LeapSeconds leapSeconds) {
    this.lines = lines;
    this.leapSeconds = leapSeconds;
    readHeader(format);
    this.header = parser.header();
    announce();
  }

  private void readHeader(FormatLine first) {
    format = first;
    epochLine = new EpochLine(format.isVersion2());
    parser = new HeaderParser(format, leapSeconds, warnings);
    body =
        format.compact()
            ? new CompactBody(lines, assembler, warnings, format.isVersion2())
            : new PlainBody(lines, assembler, format.isVersion2());
    parser.readHeader(lines);
    assembler.configure(format, parser, lines.line());
  }

  /** The header at the start of the file. */
  public ObservationHeader header() {
    return header;
  }

  /** From now on {@link #next} also gives each {@link AuxiliaryRecord}. */
  public void keepAsides() {
    keepsAsides = true;
  }

  @Override
  public List<String> warnings() {
    return warnings.list();
  }

  /** What has been passed over so far. */
  public OmissionCounts leftOut() {
    return leftOut;
  }

  /**
   * The next {@link Epoch}, or {@link StationMetadata} at the start and wherever the header
   * changes; null at the end of the file.
   */
  public @Nullable StationRecord next() {
    if (damaged) {
      passDamage();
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

  private void passDamage() {
    // The line at fault may be the next epoch's, which came too early.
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
      if ((!typesInDoubt && body.canBeginAt(line, epochLine)) || HeaderLine.beginsFile(line)) {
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
      readStrayLine(line);
    } else if (flag <= EpochLine.POWER_FAILURE) {
      readEpoch(line, flag, count);
    } else if (flag == EpochLine.SLIP_RECORDS) {
      // Writers lay these records out as they please, so they are passed over unread.
      leftOut.add(Reason.SLIP_RECORDS, count);
      seekRecord();
    } else {
      readEvent(line, flag, count);
    }
  }

  private void readEpoch(Line line, int flag, int count) {
    GpsTime time = epochLine.time(line, parser.timeScale(), leapSeconds);
    assembler.begin(flag == EpochLine.POWER_FAILURE);
    double offsetSeconds = body.readClockOffset(line, count, keepsAsides);
    body.readSatellites(line, count);
    if (!Double.isNaN(offsetSeconds)) {
      ready.add(new AuxiliaryRecord.ClockOffset(time, offsetSeconds));
    }
    ready.add(assembler.build(time));
    if (format.isVersion2() && !format.compact()) {
      refuseFurtherLines();
    }
  }

  /** In version 2 only their order gives lines to satellites, so one too many spoils the epoch. */
  private void refuseFurtherLines() {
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

  /** Flags 2 to 5 are followed by header lines. */
  private void readEvent(Line line, int flag, int count) {
    GpsTime time = keepsAsides ? eventTime(line) : null;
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
    if (keepsAsides && (flag != EpochLine.HEADER_FOLLOWS || !kept.isEmpty())) {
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
      typesInDoubt = true;
      parser.accept(line, lines.line());
      typesInDoubt = false;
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
    announce();
  }

  private void announce() {
    StationMetadata station = parser.station();
    if (!Objects.equals(announced, station)) {
      announced = station;
      ready.add(station);
    }
  }

  /** Files joined end to end have a whole header between epochs, and some a bare comment. */
  private void readStrayLine(Line line) {
    HeaderLine stray = HeaderLine.of(lines.line());
    if (stray.isFirst()) {
      readJoinedHeader();
    } else if (!stray.isEndMark() && (!stray.label().equals("COMMENT") || format.compact())) {
      throw line.damage(
          lines.isTerminated()
              ? "an epoch is due, not " + line.quote(0, line.length())
              : "the file ends in the middle of an epoch");
    }
  }

  private void readJoinedHeader() {
    String marker = parser.markerName();
    typesInDoubt = true;
    lines.pushBack();
    FormatLine next = FormatLine.read(lines);
    if (next.type() != 'O') {
      recordLine = lines.line().number;
      throw lines.line().damage("a file of another kind begins here");
    }
    readHeader(next);
    typesInDoubt = false;
    headerChanged(marker);
  }
}
