package io.epochwatch.report.diagnosis;

import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Slip;

/**
 * Bundles the observers that a report attaches to a station's engine, to collect what the counts do
 * not hold: sky coverage, errors by satellite and signal, the check of the declared position, the
 * ionosphere's activity, and the time in which a rover could use a stream.
 */
public record Diagnostics(
    SkyCoverage coverage,
    ErrorBreakdown errors,
    DeclaredPositions declared,
    RotiSeries roti,
    RoverTime rover) {
  /** Begins to observe an engine that has had no record yet. */
  public static Diagnostics of(StationEngine engine) {
    Diagnostics diagnostics =
        new Diagnostics(
            new SkyCoverage(engine),
            new ErrorBreakdown(engine),
            new DeclaredPositions(engine),
            new RotiSeries(),
            new RoverTime());
    engine.observe(diagnostics.coverage);
    engine.observe(diagnostics.errors);
    engine.observe(diagnostics.declared);
    engine.observe(diagnostics.roti);
    engine.observe(diagnostics.rover);
    engine.observeFindings(
        finding -> {
          if (finding instanceof Slip slip) {
            diagnostics.errors.add(slip);
          }
        });
    return diagnostics;
  }
}
