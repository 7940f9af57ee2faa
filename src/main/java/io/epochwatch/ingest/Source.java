package io.epochwatch.ingest;

import io.epochwatch.config.StationOptions;
import io.epochwatch.config.StreamSource;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.station.StationSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/** Where one station's data comes from. */
sealed interface Source {
  String name();

  String caster();

  StationOptions options();

  /** What must stay the same for the station to go on without being started again. */
  Object identity();

  /** The options, less those that a new settings record is enough for. */
  private static List<Object> reading(StationOptions options) {
    return List.of(
        options.withSettings(StationSettings.DEFAULT),
        options.settings().leapSeconds(),
        options.settings().simulated());
  }

  /** An NTRIP or TCP stream. */
  record Stream(StreamSource stream) implements Source {
    @Override
    public String name() {
      return stream.station();
    }

    @Override
    public String caster() {
      return stream.caster();
    }

    @Override
    public StationOptions options() {
      return stream.options();
    }

    @Override
    public Object identity() {
      return List.of(stream.url(), caster(), reading(options()));
    }
  }

  /** One station's captures or RINEX files. */
  record Files(StationFiles files, List<Path> navigation, StationOptions options)
      implements Source {
    @Override
    public String name() {
      return files.name();
    }

    @Override
    public String caster() {
      return FileStation.CASTER;
    }

    @Override
    public Object identity() {
      List<Path> paths = files.files().stream().map(InputFile::path).toList();
      return List.of(paths, navigation, reading(options));
    }

    /** Reads up to the first epoch that passes the test. */
    Search search(Predicate<Epoch> test) {
      AtomicLong epochs = new AtomicLong();
      try {
        ReadResult all =
            files.read(
                record -> {
                  if (record instanceof Epoch epoch) {
                    epochs.incrementAndGet();
                    if (test.test(epoch)) {
                      throw new CancellationException();
                    }
                  }
                });
        return new Search(0, all.damage());
      } catch (CancellationException found) {
        return new Search(epochs.get(), List.of());
      }
    }
  }

  /** The epochs up to and with the match; without one, zero and the damage that was met. */
  record Search(long epochsToMatch, List<FileProblem> damage) {}
}
