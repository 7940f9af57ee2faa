package io.epochwatch.report.inquiry;

import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Slip;

/** The observers of one check. */
public record Inquiry(
    SkyCover cover, Culprits culprits, DeclaredPositions declared, RotiSeries roti) {
  /** Begins to observe an engine that has had no record yet. */
  public static Inquiry of(StationEngine engine) {
    Inquiry inquiry =
        new Inquiry(
            new SkyCover(engine),
            new Culprits(engine.grading()),
            new DeclaredPositions(engine),
            new RotiSeries());
    engine.observe(inquiry.cover);
    engine.observe(inquiry.culprits);
    engine.observe(inquiry.declared);
    engine.observe(inquiry.roti);
    engine.observeFindings(
        finding -> {
          if (finding instanceof Slip slip) {
            inquiry.culprits.add(slip);
          }
        });
    return inquiry;
  }
}
