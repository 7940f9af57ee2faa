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

/**
 * Describes where one station's data comes from: a network stream or a set of files. {@link
 * ConfiguredStations} lists the sources, and the {@link Ingester} starts a {@link Station} for
 * each.
 */
sealed interface Source {
  String name();

  String caster();

  StationOptions options();

  Source withOptions(StationOptions other);

  /** A value that changes whenever the station must be restarted to apply a new configuration. */
  Object identity();

  /** The options whose change needs a restart. The others are applied by a new settings record. */
  private static List<Object> restartOptions(StationOptions options) {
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
    public Source withOptions(StationOptions other) {
      return new Stream(new StreamSource(name(), caster(), stream.url(), other));
    }

    @Override
    public Object identity() {
      return List.of(stream.url(), caster(), restartOptions(options()));
    }
  }

  /** One station's captures or RINEX files. */
  record Files(StationFiles files, StationOptions options) implements Source {
    @Override
    public String name() {
      return files.name();
    }

    @Override
    public String caster() {
      return FileStation.CASTER;
    }

    @Override
    public Source withOptions(StationOptions other) {
      return new Files(files, other);
    }

    @Override
    public Object identity() {
      List<Path> paths = files.files().stream().map(InputFile::path).toList();
      return List.of(paths, restartOptions(options));
    }

    /** Reads the files until an epoch matches. */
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

  /**
   * The result of a search through a station's files.
   *
   * @param epochsToMatch the number of epochs up to and including the match, or 0 if none matched
   * @param damage the problems found in the files, if none matched
   */
  record Search(long epochsToMatch, List<FileProblem> damage) {}
}
