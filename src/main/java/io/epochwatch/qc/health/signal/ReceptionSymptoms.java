package io.epochwatch.qc.health.signal;

import io.epochwatch.qc.health.sky.SkyBaseline;

/**
 * The symptoms of bad reception, with the sky memory that they share. One fault is told by one
 * cause: weak or lost signals bring slips and noisy codes with them, and so explain those.
 */
public final class ReceptionSymptoms {
  public final SkyBaseline sky = new SkyBaseline();
  public final Cn0Drop cn0 = new Cn0Drop(sky);
  public final LostTracking tracking = new LostTracking(cn0::isReported);
  public final Obstruction obstruction =
      new Obstruction(sky, cn0, () -> cn0.isReported() || tracking.hasTooFew());
  public final SlipBurst slips = new SlipBurst(sky, obstruction::hides, cn0::isReported);
  public final MultipathRise multipath =
      new MultipathRise(sky, obstruction::hides, () -> cn0.isReported() || slips.isReported());
}
