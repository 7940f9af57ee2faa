package io.epochwatch.input;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.file.CaptureReader;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.filter.StrayTags;
import io.epochwatch.input.unpack.Unpacked;
import io.epochwatch.rinex.ObservationReader;
import io.epochwatch.rinex.RinexException;
import io.epochwatch.rinex.RinexReader;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One pass over a station's files. Damage ends a file; a failure of the consumer ends the pass. */
final class StationReading {
  private static final double PROGRESS_STEP = 0.005;

  /** A recorder's next file begins about where the last one ended, give or take held epochs. */
  private static final double MAX_REPEAT_SECONDS = 1;

  private static final double MAX_PAUSE_SECONDS = 600;

  private final StationFiles station;
  private final ReadOptions options;
  private final FilterChain chain;
  private final DoubleConsumer progress;
  private final List<String> warnings = new ArrayList<>();
  private final List<FileProblem> damage = new ArrayList<>();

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
    for (int i = 0; i < files.size(); i++) {
      InputFile file = files.get(i);
      long overlapping = chain.excluded().overlapping();
      read(file, i + 1 < files.size() ? files.get(i + 1) : null);
      overlapping = chain.excluded().overlapping() - overlapping;
      if (overlapping > 0) {
        warn(
            file,
            overlapping == 1
                ? ": 1 epoch overlaps an earlier file and is left out"
                : ": " + overlapping + " epochs overlap an earlier file and are left out");
      }
      doneBytes += file.bytes();
    }
    progress.accept(1);
    return new ReadResult(
        files,
        chain.thinning().keptEpochs(),
        chain.excluded(),
        List.copyOf(warnings),
        List.copyOf(damage),
        counts);
  }

  private void read(InputFile file, @Nullable InputFile following) {
    CaptureReader carriedOn = running;
    running = null;
    if (carriedOn == null) {
      chain.selection().beginFile();
    }
    try (Unpacked in = file.open()) {
      if (file.kind() == InputFile.Kind.CAPTURE) {
        CaptureReader capture = carriedOn == null ? new CaptureReader(in, options) : carriedOn;
        capture.continueIn(in);
        readCapture(capture, in, file, following);
      } else if (RinexReader.open(in, options.leapSeconds()) instanceof ObservationReader reader) {
        readObservations(reader, in, file);
      }
    } catch (IOException | RinexException e) {
      damage.add(FileProblem.of(file.path(), e));
    }
  }

  private void readObservations(ObservationReader reader, Unpacked in, InputFile file) {
    StrayTags ordered =
        chain.rinexEntry(
            time ->
                warn(file, ": the epoch dated " + time + " is far out of order and is left out"));
    try {
      for (StationRecord record = reader.next(); record != null; record = reader.next()) {
        ordered.accept(record);
        report(in);
      }
      ordered.finish();
      if (file.start() == null) {
        warn(file, ": holds no epoch");
      }
    } catch (RinexException e) {
      ordered.finish();
      throw e;
    } finally {
      for (String warning : reader.warnings()) {
        warn(file, ", " + warning);
      }
    }
  }

  private void readCapture(
      CaptureReader capture, Unpacked in, InputFile file, @Nullable InputFile following) {
    capture.assumeChannels(station.channels());
    for (List<StationRecord> next = capture.nextOfFile();
        next != null;
        next = capture.nextOfFile()) {
      next.forEach(chain.selection());
      report(in);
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
      damage.add(FileProblem.of(file.path(), failure));
    }
  }

  /** Recorders change files at any byte, so one decoder must see both sides of the cut. */
  private boolean carriesOn(InputFile following) {
    GpsTime latest = chain.selection().latest();
    GpsTime start =
        following.kind() == InputFile.Kind.CAPTURE ? CaptureReader.start(following, options) : null;
    return latest != null
        && start != null
        && start.secondsSince(latest) > -MAX_REPEAT_SECONDS
        && start.secondsSince(latest) < MAX_PAUSE_SECONDS;
  }

  private void report(Unpacked in) {
    double fraction = (double) (doneBytes + in.packedBytesRead()) / (double) totalBytes;
    if (fraction >= reported + PROGRESS_STEP && fraction < 1) {
      reported = fraction;
      progress.accept(fraction);
    }
  }

  private void warn(InputFile file, String rest) {
    warnings.add(FileProblem.printable(file.path()) + rest);
  }
}
