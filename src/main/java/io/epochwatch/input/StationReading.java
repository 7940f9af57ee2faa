package io.epochwatch.input;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.file.CaptureReader;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One pass over a station's files. Damage is noted; a failure of the consumer ends the pass. */
final class StationReading {
  private static final double PROGRESS_STEP = 0.005;

  /** A recorder's next file begins about where the last one ended, give or take held epochs. */
  private static final double MAX_REPEAT_SECONDS = 1;

  private static final double MAX_PAUSE_SECONDS = 600;

  private final StationFiles station;
  private final ReadOptions options;
  private final FilterChain chain;
  private final DoubleConsumer progress;
  private final FileNotes notes = new FileNotes();

  /** The stream of the last file, if the next file carries it on. */
  private @Nullable CaptureReader running;

  private @Nullable StreamCounts counts;
  private long totalBytes;
  private long doneBytes;
  private double reported;

  StationReading(StationFiles station, Consumer<StationRecord> out, DoubleConsumer progress) {
    this.station = station;
    this.options = station.options();
    this.chain = FilterChain.of(options.filter(), out);
    this.progress = progress;
  }

  ReadResult read() {
    List<InputFile> files = station.files();
    for (InputFile file : files) {
      totalBytes += file.bytes();
    }
    for (int first = 0, end; first < files.size(); first = end) {
      end = first + 1;
      if (isCapture(files.get(first))) {
        readCapture(files.get(first), end < files.size() ? files.get(end) : null);
      } else {
        while (end < files.size() && !isCapture(files.get(end))) {
          end++;
        }
        readRinex(files.subList(first, end));
      }
      doneBytes += files.subList(first, end).stream().mapToLong(InputFile::bytes).sum();
    }
    progress.accept(1);
    return notes.result(files, chain, counts);
  }

  private static boolean isCapture(InputFile file) {
    return file.kind() == InputFile.Kind.CAPTURE;
  }

  private void readRinex(List<InputFile> files) {
    try (SystemMerge merge = new SystemMerge(files, station, chain.selection(), notes)) {
      while (merge.advance()) {
        report(merge.packedBytesRead());
      }
    }
  }

  private void readCapture(InputFile file, @Nullable InputFile following) {
    CaptureReader carriedOn = running;
    running = null;
    if (carriedOn == null) {
      chain.selection().beginFile();
    }
    long overlapping = chain.selection().overlapping();
    try (UnpackedFile in = file.open()) {
      CaptureReader capture = carriedOn == null ? new CaptureReader(in, options) : carriedOn;
      capture.continueIn(in);
      decode(capture, in, file, following);
    } catch (IOException e) {
      notes.damage(FileProblem.of(file.path(), e));
    }
    notes.overlap(file, chain.selection().overlapping() - overlapping);
    DeclaredSpan named = file.claim();
    GpsTime latest = chain.selection().latest();
    if (latest != null && named.holds(latest)) {
      notes.claim(named);
    }
  }

  private void decode(
      CaptureReader capture, UnpackedFile in, InputFile file, @Nullable InputFile following) {
    capture.assumeChannels(station.channels());
    for (List<StationRecord> next = capture.nextOfFile();
        next != null;
        next = capture.nextOfFile()) {
      next.forEach(chain.selection());
      report(in.packedBytesRead());
    }
    if (capture.failure() == null && following != null && carriesOn(following)) {
      running = capture;
    } else {
      capture.finish().forEach(chain.selection());
    }
    StreamCounts taken = capture.takeCounts();
    counts = counts == null ? taken : counts.plus(taken);
    Exception failure = capture.failure();
    if (failure != null) {
      notes.damage(FileProblem.of(file.path(), failure));
    }
  }

  /** Recorders change files at any byte, so one decoder must see both sides of the cut. */
  private boolean carriesOn(InputFile following) {
    GpsTime latest = chain.selection().latest();
    GpsTime start = isCapture(following) ? CaptureReader.start(following, options) : null;
    return latest != null
        && start != null
        && start.secondsSince(latest) > -MAX_REPEAT_SECONDS
        && start.secondsSince(latest) < MAX_PAUSE_SECONDS;
  }

  private void report(long bytes) {
    double fraction = (double) (doneBytes + bytes) / (double) totalBytes;
    if (fraction >= reported + PROGRESS_STEP && fraction < 1) {
      reported = fraction;
      progress.accept(fraction);
    }
  }
}
