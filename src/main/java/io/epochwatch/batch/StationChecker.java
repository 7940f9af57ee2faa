package io.epochwatch.batch;

import io.epochwatch.anubis.AnubisReport;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.figures.FigureCollector;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.TypeNames;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.output.Spool;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.report.StationCheck;
import io.epochwatch.report.StationReport;
import io.epochwatch.station.StationSettings;
import io.epochwatch.survey.Survey;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks one station of a {@link Batch} on a worker thread. It reads the station's records through
 * the engine, and returns everything that the outputs need: the report, the events, the evidence
 * for incidents and the Anubis report.
 *
 * @param network null if there are too few stations to look for incidents
 */
record StationChecker(
    Outputs outputs,
    InputSet inputs,
    Survey.Match surveyed,
    @Nullable ReportRequest anubisRequest,
    @Nullable NetworkCheck network) {

  /** One station's results. */
  record Checked(
      StationReport report,
      Spool events,
      @Nullable EvidenceLog evidence,
      @Nullable AnubisReport anubis) {}

  private EngineOptions engineOptions() {
    Double mask = outputs.maskDegrees();
    return new EngineOptions(
        network == null ? EngineOptions.Scope.STATION : EngineOptions.Scope.NETWORK,
        anubisRequest == null ? 0 : FigureCollector.extraFixStepSeconds(anubisRequest),
        mask == null ? Double.NaN : mask);
  }

  /** The settings with what {@code --mask} and {@code --coordinates} state, which wins. */
  private StationSettings withOptions(StationSettings settings, String station) {
    Double mask = outputs.maskDegrees();
    return (mask == null ? settings : settings.withElevationMask(mask))
        .withExpected(surveyed.of(station).orElse(settings.expected()));
  }

  /** Thread-safe. */
  Checked check(Batch.Source source, DoubleConsumer progress) {
    Spool spool = new Spool();
    StationCheck check =
        new StationCheck(
            source.station(),
            engineOptions(),
            outputs.json() != null || outputs.html() != null,
            event -> {
              if (outputs.events() != null) {
                spool.add(EventJson.toBytes(event));
                spool.add("\n");
              }
            });
    FigureCollector collector =
        anubisRequest == null
            ? null
            : new FigureCollector(
                anubisRequest, new TypeNames(InputFile.headers(source.files())), check.engine());
    EvidenceLog evidence = network == null ? null : network.newLog(source.station());
    Batch.Reading reading =
        source.read(
            record -> {
              if (collector != null) {
                collector.given(record);
              }
              check.accept(
                  record instanceof StationSettings settings
                      ? withOptions(settings, source.station())
                      : record);
              if (evidence != null) {
                evidence.add(check.engine().evidence());
              }
            },
            progress);
    StationReport report = check.finish(reading.source());
    if (collector == null) {
      return new Checked(report, spool, evidence, null);
    }
    List<Ephemeris> messages = inputs.navigation().recordsOf(inputs.options().filter().systems());
    StationFigures figures = collector.finish(source.station(), messages);
    return new Checked(
        report,
        spool,
        evidence,
        AnubisReport.of(source.station(), figures, source.files(), reading.excluded()));
  }
}
