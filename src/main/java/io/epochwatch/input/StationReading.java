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

/**
 * Performs one pass over a station's files for {@link StationFiles#read}. It reads RINEX files and
 * decodes RTCM captures in time order, sends the records through the {@link FilterChain}, and
 * reports progress. Damage in a file is recorded in the result. An exception from the consumer ends
 * the pass.
 */
final class StationReading {
  private static final double PROGRESS_STEP = 0.005;

  /**
   * A capture continues the one before if it starts at most this long before that one's last epoch,
   * and at most {@link #MAX_PAUSE_SECONDS} after it.
   */
  private static final double MAX_REPEAT_SECONDS = 1;

  private static final double MAX_PAUSE_SECONDS = 600;

  private final StationFiles station;
  private final ReadOptions options;
  private final FilterChain chain;
  private final DoubleConsumer progress;
  private final FileNotes notes = new FileNotes();

  /** The decoder of the previous capture, if the next file continues the same stream. */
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
    try (RinexFileMerger merge = new RinexFileMerger(files, station, chain.timeSpan(), notes)) {
      while (merge.advance()) {
        reportProgress(merge.packedBytesRead());
      }
    }
  }

  private void readCapture(InputFile file, @Nullable InputFile following) {
    CaptureReader continued = running;
    running = null;
    if (continued == null) {
      chain.timeSpan().beginFile();
    }
    long overlapping = chain.timeSpan().overlapping();
    try (UnpackedFile in = file.open()) {
      CaptureReader capture = continued == null ? new CaptureReader(in, options) : continued;
      capture.continueIn(in);
      decode(capture, in, file, following);
    } catch (IOException e) {
      notes.damage(FileProblem.of(file.path(), e));
    }
    notes.overlap(file, chain.timeSpan().overlapping() - overlapping);
    DeclaredSpan named = file.declaredSpan();
    GpsTime latest = chain.timeSpan().latest();
    if (latest != null && named.holds(latest)) {
      notes.addDeclaredSpan(named);
    }
  }

  private void decode(
      CaptureReader capture, UnpackedFile in, InputFile file, @Nullable InputFile following) {
    capture.assumeChannels(station.channels());
    for (List<StationRecord> next = capture.nextOfFile();
        next != null;
        next = capture.nextOfFile()) {
      next.forEach(chain.timeSpan());
      reportProgress(in.packedBytesRead());
    }
    if (capture.failure() == null && following != null && continuesStream(following)) {
      running = capture;
    } else {
      capture.finish().forEach(chain.timeSpan());
    }
    StreamCounts taken = capture.takeCounts();
    counts = counts == null ? taken : counts.plus(taken);
    Exception failure = capture.failure();
    if (failure != null) {
      notes.damage(FileProblem.of(file.path(), failure));
    }
  }

  /**
   * Whether the next file continues this stream. Recorders switch files at any byte, even inside a
   * frame, so one decoder must then read both files.
   */
  private boolean continuesStream(InputFile following) {
    GpsTime latest = chain.timeSpan().latest();
    GpsTime start = isCapture(following) ? CaptureReader.start(following, options) : null;
    return latest != null
        && start != null
        && start.secondsSince(latest) > -MAX_REPEAT_SECONDS
        && start.secondsSince(latest) < MAX_PAUSE_SECONDS;
  }

  private void reportProgress(long bytes) {
    double fraction = (double) (doneBytes + bytes) / (double) totalBytes;
    if (fraction >= reported + PROGRESS_STEP && fraction < 1) {
      reported = fraction;
      progress.accept(fraction);
    }
  }
}
