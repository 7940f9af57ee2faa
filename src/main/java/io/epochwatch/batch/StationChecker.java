package io.epochwatch.batch;

import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.antex.AntennaSelector;
import io.epochwatch.anubis.AnubisReport;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.figures.FigureCollector;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.TypeNames;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.output.Spool;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.qc.EngineOptions.Scope;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.report.StationCheck;
import io.epochwatch.report.StationReport;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.StationSettings;
import io.epochwatch.survey.Survey;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks one station of a {@link Batch} on a worker thread. It reads the station's records through
 * the engine, and returns everything that the outputs need: the report, the events, the Anubis
 * report, and the symptoms and carrier phases by which the stations are later compared with each
 * other.
 *
 * @param evidenceLogs null if there are too few stations to look for incidents
 * @param phaseLogs null if coordinates are not checked
 */
record StationChecker(
    Outputs outputs,
    InputSet inputs,
    Survey.Match surveyed,
    AntennaCatalog antennas,
    @Nullable ReportRequest anubisRequest,
    @Nullable WindowLogs<Evidence> evidenceLogs,
    @Nullable WindowLogs<PhaseSnapshot> phaseLogs) {

  /** One station's results. */
  record Checked(
      StationReport report,
      Spool events,
      @Nullable WindowLog evidence,
      @Nullable WindowLog phases,
      @Nullable AnubisReport anubis) {}

  private EngineOptions engineOptions() {
    Double mask = outputs.maskDegrees();
    Scope alone = phaseLogs == null ? Scope.STATION : Scope.BASELINES;
    return new EngineOptions(
        evidenceLogs == null ? alone : Scope.NETWORK,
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
    WindowLog evidence = evidenceLogs == null ? null : evidenceLogs.newLog(source.station());
    WindowLog phases = phaseLogs == null ? null : phaseLogs.newLog(source.station());
    boolean choosesModels = !antennas.equals(AntennaCatalog.EMPTY);
    AntennaSelector selector = new AntennaSelector();
    Batch.Reading reading =
        source.read(
            record -> {
              if (collector != null) {
                collector.given(record);
              }
              StationRecord given =
                  record instanceof StationSettings settings
                      ? withOptions(settings, source.station())
                      : record;
              // With --antex, its models replace those that a monitor has stored.
              if (!(choosesModels && given instanceof AntennaModel)) {
                check.accept(given);
                log(check.engine(), evidence, phases);
              }
              AntennaModel model = choosesModels ? selector.after(given, antennas) : null;
              if (model != null) {
                check.accept(model);
              }
            },
            progress);
    StationReport report = check.finish(reading.source());
    if (collector == null) {
      return new Checked(report, spool, evidence, phases, null);
    }
    List<Ephemeris> messages = inputs.navigation().recordsOf(inputs.options().filter().systems());
    StationFigures figures = collector.finish(source.station(), messages);
    return new Checked(
        report,
        spool,
        evidence,
        phases,
        AnubisReport.of(source.station(), figures, source.files(), reading.excluded()));
  }

  /**
   * Keeps what the engine's last record produced. The notice that a station is leaving is only for
   * the live stages.
   */
  private static void log(
      StationEngine engine, @Nullable WindowLog evidenceLog, @Nullable WindowLog phaseLog) {
    Evidence evidence = engine.evidence();
    if (evidenceLog != null && evidence != null && evidence.flow() != DataFlow.LEAVING) {
      evidenceLog.add(evidence.window(), evidence.toBytes());
    }
    PhaseSnapshot phases = engine.phaseSnapshot();
    if (phaseLog != null && phases != null && phases.flow() != DataFlow.LEAVING) {
      phaseLog.add(phases.window(), phases.toBytes());
    }
  }
}
