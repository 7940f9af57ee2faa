package io.epochwatch.orbit;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Signal;

/**
 * Computes a satellite's broadcast group delay (TGD, BGD) for a signal. This is how much later the
 * signal leaves the satellite than its broadcast clock implies, and positioning subtracts it from
 * the code.
 */
public final class GroupDelay {
  private GroupDelay() {}

  /**
   * The delay to subtract from the signal's code. If the navigation message has no value for the
   * band, that of the nearest band is used.
   */
  public static double meters(Ephemeris ephemeris, Signal signal) {
    if (!(ephemeris instanceof KeplerEphemeris kepler)) {
      return 0;
    }
    KeplerEphemeris.Clock clock = kepler.clock();
    double seconds =
        switch (signal.system()) {
          // L5 differs from L1 by an inter-signal correction that only CNAV carries.
          case GPS, QZSS -> clock.groupDelay() * (signal.band() == 2 ? gamma(signal) : 1);
          case GALILEO -> galileoSeconds(kepler, signal);
          case BEIDOU -> beidouSeconds(clock, signal);
          // TGD belongs to the S band.
          case NAVIC -> clock.groupDelay() * square(2492.028e6 / signal.frequencyHz(0));
          case GLONASS, SBAS -> 0;
        };
    return seconds * Physics.SPEED_OF_LIGHT;
  }

  /** OS SIS ICD 5.1.5: the clock of I/NAV is that of E1 with E5b, and F/NAV's of E1 with E5a. */
  private static double galileoSeconds(KeplerEphemeris ephemeris, Signal signal) {
    double e5a = ephemeris.clock().groupDelay();
    boolean fnav = ephemeris.message() == KeplerEphemeris.Message.FNAV;
    double e1 = fnav ? e5a : ephemeris.clock().secondGroupDelay();
    return e1 + (gamma(signal) - 1) * (signal.band() == 5 ? e5a : e1);
  }

  /** BDS-SIS-ICD-B1I 3.0, 5.2.4.10: the clock is that of B3I; TGD1 is B1I's and TGD2 is B2I's. */
  private static double beidouSeconds(KeplerEphemeris.Clock clock, Signal signal) {
    return switch (signal.band()) {
      case 1, 2 -> clock.groupDelay();
      case 6 -> 0;
      // BeiDou-3 has no B2I and repeats TGD1 there; its B2a and B2b lie nearer to B3I.
      default -> clock.secondGroupDelay() == clock.groupDelay() ? 0 : clock.secondGroupDelay();
    };
  }

  private static double gamma(Signal signal) {
    return square(Physics.L1_HZ / signal.frequencyHz(0));
  }

  private static double square(double value) {
    return value * value;
  }
}
