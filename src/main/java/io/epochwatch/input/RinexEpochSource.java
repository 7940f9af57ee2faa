package io.epochwatch.input;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.filter.ImpossibleValueFilter;
import io.epochwatch.input.filter.RepeatedSpanFilter;
import io.epochwatch.input.filter.SplitEpochMerger;
import io.epochwatch.input.filter.TimeTagOutlierFilter;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.rinex.ObservationReader;
import io.epochwatch.rinex.OmissionCounts;
import io.epochwatch.rinex.RinexReader;
import io.epochwatch.rinex.declared.HeaderConsistencyCheck;
import io.epochwatch.rinex.line.RinexException;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * One open file of RINEX observations, from which epochs are drawn. They are whole ({@link
 * SplitEpochMerger}), in order ({@link TimeTagOutlierFilter}), there once ({@link
 * RepeatedSpanFilter}) and possible ({@link ImpossibleValueFilter}). Damage is noted, and the
 * reading goes on after it.
 */
final class RinexEpochSource implements AutoCloseable {
  /** So many wild dates are named, and all are counted. */
  private static final int MOST_STRAYS_NAMED = 10;

  private final InputFile file;
  private final StationFiles station;
  private final FileNotes notes;
  private final UnpackedFile in;
  private final ObservationReader reader;
  private final HeaderConsistencyCheck audit;
  private final ImpossibleValueFilter possible;
  private final RepeatedSpanFilter once;
  private final TimeTagOutlierFilter ordered;
  private final SplitEpochMerger whole;
  private final Deque<StationRecord> ready = new ArrayDeque<>();
  private boolean ended;
  private long faults;
  private long strays;

  private RinexEpochSource(
      InputFile file,
      StationFiles station,
      FileNotes notes,
      UnpackedFile in,
      ObservationReader reader) {
    this.file = file;
    this.station = station;
    this.notes = notes;
    this.in = in;
    this.reader = reader;
    audit = new HeaderConsistencyCheck(file.path(), reader.header());
    possible = new ImpossibleValueFilter(reader.header(), !station.isVerbatim(), ready::add);
    once = new RepeatedSpanFilter(audit.andThen(possible));
    ordered = new TimeTagOutlierFilter(file.claim(), once, this::stray);
    whole = new SplitEpochMerger(ordered);
    if (station.isVerbatim()) {
      reader.keepAsides();
    }
  }

  static RinexEpochSource open(InputFile file, StationFiles station, FileNotes notes)
      throws IOException {
    UnpackedFile in = file.open();
    try {
      if (RinexReader.open(in, station.options().leapSeconds())
          instanceof ObservationReader reader) {
        return new RinexEpochSource(file, station, notes, in, reader);
      }
      throw new BadInputException("the file has changed and no longer holds observations");
    } catch (BadInputException e) {
      in.close();
      throw e;
    }
  }

  InputFile file() {
    return file;
  }

  long packedBytesRead() {
    return in.packedBytesRead();
  }

  /** The next record, left in place; null at the end. */
  @Nullable StationRecord peek() {
    while (ready.isEmpty() && !ended) {
      readOn();
    }
    return ready.peek();
  }

  void skip() {
    ready.remove();
  }

  private void readOn() {
    StationRecord record;
    try {
      record = reader.next();
    } catch (RinexException e) {
      if (++faults <= FileNotes.MOST_FAULTS) {
        notes.damage(FileProblem.of(file.path(), e));
      }
      return;
    }
    if (record != null) {
      whole.accept(record);
    } else {
      ended = true;
      whole.finish();
      ordered.finish();
      possible.finish();
      conclude();
    }
  }

  private void stray(GpsTime time) {
    audit.stray(time);
    if (++strays <= MOST_STRAYS_NAMED) {
      notes.warn(file, ": the epoch dated " + time + " is far out of order and is left out");
    }
  }

  private void conclude() {
    if (faults > FileNotes.MOST_FAULTS) {
      String more = Text.count(faults - FileNotes.MOST_FAULTS, "more fault");
      notes.damage(new FileProblem(file.path(), 0, "and " + more));
    }
    if (file.start() == null) {
      notes.warn(file, ": holds no epoch");
    }
    reader.warnings().forEach(warning -> notes.warn(file, ", " + warning));
    if (once.firstStepBack() != null) {
      notes.warn(file, ": " + once.firstStepBack());
    }
    HeaderConsistencyCheck.Outcome outcome = audit.finish(station.channels());
    possible.findings().forEach(finding -> notes.warn(file, ": " + finding));
    outcome.findings().forEach(finding -> notes.warn(file, ": " + finding));
    notes.claim(outcome.claim());
    notes.leftOut().addAll(reader.leftOut());
    notes.leftOut().add(OmissionCounts.Reason.STRAY_EPOCHS, strays);
    notes.leftOut().add(OmissionCounts.Reason.REPEATED_EPOCHS, once.repeatedEpochs());
    notes.leftOut().add(OmissionCounts.Reason.IMPOSSIBLE_VALUES, possible.removed());
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      notes.damage(FileProblem.of(file.path(), e));
    }
  }
}
