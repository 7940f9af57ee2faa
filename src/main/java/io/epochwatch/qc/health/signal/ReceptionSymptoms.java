package io.epochwatch.qc.health.signal;

import io.epochwatch.qc.health.sky.SkyBaseline;
import io.epochwatch.qc.health.symptom.Symptom;
import java.util.List;

/**
 * Creates and connects the health checks of signal reception, and the sky baseline that they share.
 * The connections make sure that one fault is reported as one problem. For example, weak signals
 * also slip and have noisy codes, so a C/N0 drop suppresses new slip and multipath problems.
 */
public final class ReceptionSymptoms {
  public final SkyBaseline sky = new SkyBaseline();
  public final Cn0Drop cn0 = new Cn0Drop(sky);
  public final LostTracking tracking = new LostTracking();
  public final WeakOrLostSignals signals = new WeakOrLostSignals(cn0, tracking);
  public final Obstruction obstruction =
      new Obstruction(sky, cn0, () -> cn0.isReported() || tracking.hasTooFew());
  public final SlipBurst slips = new SlipBurst(sky, obstruction::hides, signals);
  public final MultipathRise multipath =
      new MultipathRise(
          sky, obstruction::hides, () -> signals.disturbsTracking() || slips.isReported());

  public List<Symptom> all() {
    return List.of(signals, obstruction, slips, multipath);
  }
}
