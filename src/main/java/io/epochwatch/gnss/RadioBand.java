package io.epochwatch.gnss;

/**
 * A group of carrier frequencies, of any system, that lie so close together that one jammer or one
 * failed filter affects them all. Interference is reported by these bands.
 */
public enum RadioBand {
  /** Also E1, B1 and GLONASS G1. */
  L1,
  /** Also GLONASS G2. */
  L2,
  /** Also E5, B2 and GLONASS G3. */
  L5,
  /** Also B3 and L6. */
  E6,
  /** NavIC's. */
  S;

  public static RadioBand of(Signal signal) {
    double mhz = signal.frequencyHz(0) / 1e6;
    return mhz > 2000 ? S : mhz > 1500 ? L1 : mhz > 1260 ? E6 : mhz > 1215 ? L2 : L5;
  }
}
