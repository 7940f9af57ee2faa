package io.epochwatch.input;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.filter.CodeAgreementCheck;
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
 * Reads one RINEX observation file and cleans its epochs, for {@link RinexFileMerger} to take one
 * at a time. The steps are:
 *
 * <ol>
 *   <li>{@link SplitEpochMerger} joins records that have the same time tag.
 *   <li>{@link TimeTagOutlierFilter} drops epochs with outlying dates.
 *   <li>{@link RepeatedSpanFilter} drops spans that the file holds twice.
 *   <li>{@link ImpossibleValueFilter} removes values that cannot be what the header says.
 *   <li>{@link CodeAgreementCheck} notes signals whose codes are far from the satellite's others.
 * </ol>
 *
 * <p>Damage is recorded in the {@link FileNotes}, and reading continues after it.
 */
final class RinexEpochSource implements AutoCloseable {
  /** At most this many epochs with outlying dates get a warning each. All are counted. */
  private static final int MAX_OUTLIERS_LISTED = 10;

  private final InputFile file;
  private final StationFiles station;
  private final FileNotes notes;
  private final UnpackedFile in;
  private final ObservationReader reader;
  private final HeaderConsistencyCheck headerCheck;
  private final ImpossibleValueFilter impossibleValues;
  private final CodeAgreementCheck codeAgreement = new CodeAgreementCheck();
  private final RepeatedSpanFilter repeatedSpans;
  private final TimeTagOutlierFilter timeTagOutliers;
  private final SplitEpochMerger splitEpochs;
  private final Deque<StationRecord> ready = new ArrayDeque<>();
  private boolean ended;
  private long faults;
  private long outliers;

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
    headerCheck = new HeaderConsistencyCheck(file.path(), reader.header());
    impossibleValues =
        new ImpossibleValueFilter(
            reader.header(), !station.isVerbatim(), codeAgreement.andThen(ready::add));
    repeatedSpans = new RepeatedSpanFilter(headerCheck.andThen(impossibleValues));
    timeTagOutliers =
        new TimeTagOutlierFilter(file.declaredSpan(), repeatedSpans, this::reportOutlier);
    splitEpochs = new SplitEpochMerger(timeTagOutliers);
    if (station.isVerbatim()) {
      reader.keepAuxiliaryRecords();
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
      readNext();
    }
    return ready.peek();
  }

  void skip() {
    ready.remove();
  }

  private void readNext() {
    StationRecord record;
    try {
      record = reader.next();
    } catch (RinexException e) {
      if (++faults <= FileNotes.MAX_FAULTS_LISTED) {
        notes.damage(FileProblem.of(file.path(), e));
      }
      return;
    }
    if (record != null) {
      splitEpochs.accept(record);
    } else {
      ended = true;
      splitEpochs.finish();
      timeTagOutliers.finish();
      impossibleValues.finish();
      reportFindings();
    }
  }

  private void reportOutlier(GpsTime time) {
    headerCheck.addOutlier(time);
    if (++outliers <= MAX_OUTLIERS_LISTED) {
      notes.warn(file, ": the epoch dated " + time + " is far out of order and is left out");
    }
  }

  private void reportFindings() {
    if (faults > FileNotes.MAX_FAULTS_LISTED) {
      String more = Text.count(faults - FileNotes.MAX_FAULTS_LISTED, "more fault");
      notes.damage(new FileProblem(file.path(), 0, "and " + more));
    }
    if (file.start() == null) {
      notes.warn(file, ": holds no epoch");
    }
    reader.warnings().forEach(warning -> notes.warn(file, ", " + warning));
    if (repeatedSpans.firstStepBack() != null) {
      notes.warn(file, ": " + repeatedSpans.firstStepBack());
    }
    HeaderConsistencyCheck.Outcome outcome = headerCheck.finish(station.channels());
    impossibleValues.findings().forEach(finding -> notes.warn(file, ": " + finding));
    codeAgreement.findings().forEach(finding -> notes.warn(file, ": " + finding));
    outcome.findings().forEach(finding -> notes.warn(file, ": " + finding));
    notes.addDeclaredSpan(outcome.span());
    notes.leftOut().addAll(reader.leftOut());
    notes.leftOut().add(OmissionCounts.Reason.STRAY_EPOCHS, outliers);
    notes.leftOut().add(OmissionCounts.Reason.REPEATED_EPOCHS, repeatedSpans.repeatedEpochs());
    notes.leftOut().add(OmissionCounts.Reason.IMPOSSIBLE_VALUES, impossibleValues.removed());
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
