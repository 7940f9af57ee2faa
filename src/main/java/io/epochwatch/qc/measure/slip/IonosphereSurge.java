package io.epochwatch.qc.measure.slip;

/**
 * Tests one epoch for the sudden start of ionospheric activity, which ROTI shows only minutes
 * later. Until their filters have adapted, some satellites then seem to slip. The evidence comes
 * from the others: in a surge, most satellites that did not slip also have a geometry-free phase
 * that misses its prediction by over 2σ. A receiver's own slips leave those satellites alone.
 */
final class IonosphereSurge {

  /** Two sigmas, which one satellite in twenty passes by chance. */
  private static final double UNEXPECTED_CHI_SQUARE = 4;

  /** By chance, four of six satellites pass at one epoch in 15,000. */
  private static final int FEWEST_SATELLITES = 6;

  private final boolean enabled;
  private double chiSquare = Double.NaN;
  private int continuous;
  private int unexpected;

  /** Unless it is enabled, it does no work and finds nothing. */
  IonosphereSurge(boolean enabled) {
    this.enabled = enabled;
  }

  /** Notes the satellite's innovation, before the slip test updates its filters. */
  void beforeTest(SatelliteTrack track) {
    chiSquare = enabled ? ContinuousPhases.ionosphereChiSquare(track) : Double.NaN;
  }

  void afterTest(SatelliteTrack track) {
    if (!Double.isNaN(chiSquare) && track.pending == null) {
      continuous++;
      unexpected += chiSquare > UNEXPECTED_CHI_SQUARE ? 1 : 0;
    }
  }

  boolean isFound() {
    return continuous >= FEWEST_SATELLITES && 2 * unexpected > continuous;
  }
}
