package io.epochwatch.batch;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.filter.ObservationFilter;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StationReader;
import io.epochwatch.kafka.Topic;
import io.epochwatch.report.DataSource;
import io.epochwatch.rinex.OmissionCounts;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.station.StationSettings;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * Supplies a {@link Batch} with one station's records from the Kafka topic {@code gnss.epochs}, for
 * {@code report}.
 */
record TopicRecords(KafkaSettings settings, InputSet inputs, String station)
    implements Batch.Source {
  @Override
  public List<InputFile> files() {
    return List.of();
  }

  @Override
  public Batch.Reading read(Consumer<StationRecord> out, DoubleConsumer progress) {
    ObservationFilter filter = inputs.options().filter();
    long[] delivered = {0};
    out.accept(StationSettings.DEFAULT.withLeapSeconds(inputs.options().leapSeconds()));
    StationReader.Result result =
        readStored(
            inputs.prepare(
                record -> {
                  delivered[0] += record instanceof Epoch ? 1 : 0;
                  out.accept(record);
                }));
    progress.accept(1);
    if (delivered[0] == 0) {
      throw new BadInputException(station + ": " + whyEmpty(result));
    }
    List<String> damage =
        result.unreadable() == 0
            ? List.of()
            : List.of(station + ": " + result.unreadable() + " stored records cannot be read");
    ReadResult.Excluded excluded =
        new ReadResult.Excluded(0, 0, 0, result.epochs() - delivered[0], 0);
    OmissionCounts leftOut = new OmissionCounts();
    excluded.addTo(leftOut);
    return new Batch.Reading(
        new DataSource(
            List.of(settings.name(Topic.EPOCHS)),
            damage,
            inputs.navigation().warnings(),
            null,
            leftOut.counts(),
            asked(filter)),
        excluded);
  }

  /** Delivers the stored records of the requested span as they are. */
  StationReader.Result readStored(Consumer<StationRecord> out) {
    ObservationFilter filter = inputs.options().filter();
    return StationReader.read(
        settings,
        station,
        Objects.requireNonNullElse(filter.from(), new GpsTime(Long.MIN_VALUE)),
        Objects.requireNonNullElse(filter.to(), new GpsTime(Long.MAX_VALUE)),
        out);
  }

  /**
   * The span that the user asked for. An end in the future is cut to now, so that future epochs do
   * not count as missed.
   */
  private DeclaredSpan asked(ObservationFilter filter) {
    GpsTime now = inputs.options().leapSeconds().toGps(Instant.now());
    GpsTime to = filter.to();
    return DeclaredSpan.of(
        DeclaredSpan.Source.OPTIONS,
        filter.from(),
        to != null && to.isAfter(now) ? now : to,
        filter.intervalSeconds());
  }

  private static String whyEmpty(StationReader.Result result) {
    if (result.epochs() > 0) {
      return "the filters leave no observations";
    }
    return result.otherEpochs() > 0
        ? "none of its " + result.otherEpochs() + " stored epochs lies between --from and --to"
        : "no epochs are stored under this name";
  }
}
