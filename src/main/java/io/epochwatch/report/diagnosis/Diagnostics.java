package io.epochwatch.report.diagnosis;

import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Slip;

/** The observers of one check. */
public record Diagnostics(
    SkyCoverage cover, ErrorBreakdown culprits, DeclaredPositions declared, RotiSeries roti) {
  /** Begins to observe an engine that has had no record yet. */
  public static Diagnostics of(StationEngine engine) {
    Diagnostics scrutiny =
        new Diagnostics(
            new SkyCoverage(engine),
            new ErrorBreakdown(engine.grading()),
            new DeclaredPositions(engine),
            new RotiSeries());
    engine.observe(scrutiny.cover);
    engine.observe(scrutiny.culprits);
    engine.observe(scrutiny.declared);
    engine.observe(scrutiny.roti);
    engine.observeFindings(
        finding -> {
          if (finding instanceof Slip slip) {
            scrutiny.culprits.add(slip);
          }
        });
    return scrutiny;
  }
}
