package io.epochwatch.input;

import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.StreamCounts;
import io.epochwatch.rinex.ObservationReader;
import io.epochwatch.rinex.RinexException;
import io.epochwatch.rinex.RinexReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One pass over a station's files. Damage ends a file; a failure of the consumer ends the pass. */
final class StationReading {
  private static final double PROGRESS_STEP = 0.005;

  private final InputSet inputs;
  private final ReadOptions options;
  private final Selection selection;
  private final DoubleConsumer progress;
  private final List<String> warnings = new ArrayList<>();
  private final List<Problem> damage = new ArrayList<>();
  private @Nullable StreamCounts counts;
  private long totalBytes;
  private long doneBytes;
  private double reported;

  StationReading(InputSet inputs, Consumer<StationRecord> out, DoubleConsumer progress) {
    this.inputs = inputs;
    this.options = inputs.options();
    this.selection = new Selection(options.filter(), out);
    this.progress = progress;
  }

  ReadResult read(String station, List<InputFile> files) {
    for (InputFile file : files) {
      totalBytes += file.bytes();
    }
    for (InputFile file : files) {
      long overlapping = selection.excluded().overlapping();
      read(file);
      overlapping = selection.excluded().overlapping() - overlapping;
      if (overlapping > 0) {
        warn(file, ": " + overlapping + " epochs overlap an earlier file and are left out");
      }
      doneBytes += file.bytes();
    }
    progress.accept(1);
    return new ReadResult(
        station,
        files,
        selection.delivered(),
        selection.excluded(),
        List.copyOf(warnings),
        List.copyOf(damage),
        counts);
  }

  private void read(InputFile file) {
    selection.beginFile();
    try (Unpacked in = Unpacked.open(file.path())) {
      if (file.kind() == InputFile.Kind.CAPTURE) {
        readCapture(in, file);
      } else if (RinexReader.open(in, options.leapSeconds()) instanceof ObservationReader reader) {
        readObservations(reader, in, file);
      }
    } catch (IOException | RinexException e) {
      damage.add(Problem.of(file.path(), e));
    }
  }

  private void readObservations(ObservationReader reader, Unpacked in, InputFile file) {
    try {
      for (StationRecord record = reader.next(); record != null; record = reader.next()) {
        selection.accept(record);
        report(in);
      }
      if (file.start() == null) {
        warn(file, ": holds no epoch");
      }
    } finally {
      for (String warning : reader.warnings()) {
        warn(file, ", " + warning);
      }
    }
  }

  private void readCapture(Unpacked in, InputFile file) {
    Capture capture = new Capture(in, options);
    capture.assumeChannels(inputs.navigation());
    try {
      for (List<StationRecord> next = capture.next(); next != null; next = capture.next()) {
        next.forEach(selection);
        report(in);
      }
    } finally {
      StreamCounts taken = capture.takeCounts();
      counts = counts == null ? taken : counts.plus(taken);
    }
    Exception failure = capture.failure();
    if (failure != null) {
      damage.add(Problem.of(file.path(), failure));
    }
  }

  private void report(Unpacked in) {
    double fraction = (double) (doneBytes + in.packedBytesRead()) / (double) totalBytes;
    if (fraction >= reported + PROGRESS_STEP && fraction < 1) {
      reported = fraction;
      progress.accept(fraction);
    }
  }

  private void warn(InputFile file, String rest) {
    warnings.add(Problem.printable(file.path()) + rest);
  }
}
