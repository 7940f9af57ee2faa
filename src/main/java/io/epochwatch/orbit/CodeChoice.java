package io.epochwatch.orbit;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Signal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The frequency band, or ionosphere-free pair of bands, whose codes are used to position with one
 * system's satellites at one epoch. All satellites with the same choice share one receiver clock in
 * the solution, which absorbs the receiver's inter-frequency bias.
 *
 * @param band the RINEX band number
 * @param secondBand the other band of an ionosphere-free pair, or zero for none
 */
public record CodeChoice(int band, int secondBand) {
  private static final int NO_BAND = 0;

  /** A larger code cannot be a pseudorange, even with a receiver clock that is seconds off. */
  private static final double MAX_CODE_METERS = 1e9;

  /**
   * The RINEX attributes of the P codes, which are preferred because broadcast clocks refer to
   * them.
   */
  private static final String PRECISE_ATTRIBUTES = "WPY";

  // The choices in order of preference, each as two RINEX band digits: 12 is L1 with L2, and 10 is
  // L1 alone. Bands for which group delays are broadcast come first.
  private static final List<CodeChoice> GPS = choices(12, 15, 10, 20, 50);
  private static final List<CodeChoice> GALILEO = choices(15, 17, 18, 10, 50, 70, 80, 60);
  private static final List<CodeChoice> GLONASS = choices(12, 10, 20);
  private static final List<CodeChoice> BEIDOU = choices(26, 16, 27, 25, 15, 20, 10, 60, 70, 50);
  private static final List<CodeChoice> NAVIC = choices(95, 50, 90, 10);

  private static List<CodeChoice> choices(int... bandDigits) {
    CodeChoice[] choices = new CodeChoice[bandDigits.length];
    for (int i = 0; i < choices.length; i++) {
      choices[i] = new CodeChoice(bandDigits[i] / 10, bandDigits[i] % 10);
    }
    return List.of(choices);
  }

  /** Whether a code can be a range at all; false for NaN. */
  public static boolean isRange(double codeMeters) {
    return Math.abs(codeMeters) < MAX_CODE_METERS && codeMeters != 0;
  }

  /** The bands on which the satellite has a usable code, as bits by band number. */
  public static int bands(Epoch epoch, int slot) {
    int bits = 0;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      bits |= isRange(epoch.codeMeters(row)) ? 1 << epoch.signal(row).band() : 0;
    }
    return bits;
  }

  /**
   * Returns the most preferred choice that all satellites have, or at least five and half of them.
   * Failing that, it returns the one that most have. SBAS gets null, as its ranges would degrade a
   * fix.
   *
   * @param bands each satellite's {@link #bands}, or zero for a satellite that is not to be used
   */
  public static @Nullable CodeChoice best(GnssSystem system, int[] bands) {
    int satellites = 0;
    for (int bits : bands) {
      satellites += bits == 0 ? 0 : 1;
    }
    if (satellites == 0) {
      return null;
    }
    CodeChoice best = null;
    int most = 0;
    for (CodeChoice choice : candidates(system)) {
      int served = 0;
      for (int bits : bands) {
        served += choice.serves(bits) ? 1 : 0;
      }
      if (served == satellites
          || (served >= PointPositioning.MIN_SATELLITES && 2 * served >= satellites)) {
        return choice;
      }
      if (served > most) {
        best = choice;
        most = served;
      }
    }
    return best;
  }

  /**
   * As {@link #best}, for SP3 orbits. The pair of bands to which their clocks refer is chosen as
   * soon as it gives a position by itself, because every other choice has an unknown group delay.
   */
  public static @Nullable CodeChoice bestForPreciseClocks(GnssSystem system, int[] bands) {
    CodeChoice best = best(system, bands);
    if (best == null) {
      return null;
    }
    CodeChoice ofClocks = ofPreciseClocks(system);
    long served = Arrays.stream(bands).filter(ofClocks::serves).count();
    return served >= PointPositioning.MIN_SATELLITES - 1 ? ofClocks : best;
  }

  /** The bands to which the clocks of SP3 files refer: L1 with L2, E1 with E5a, or B1I with B3I. */
  public static CodeChoice ofPreciseClocks(GnssSystem system) {
    return candidates(system).get(0);
  }

  private static List<CodeChoice> candidates(GnssSystem system) {
    return switch (system) {
      case GPS, QZSS -> GPS;
      case GALILEO -> GALILEO;
      case GLONASS -> GLONASS;
      case BEIDOU -> BEIDOU;
      case NAVIC -> NAVIC;
      case SBAS -> List.of();
    };
  }

  /** Whether a satellite with these {@link #bands} has what this choice needs. */
  public boolean serves(int bands) {
    int needed = 1 << band | (secondBand == NO_BAND ? 0 : 1 << secondBand);
    return (bands & needed) == needed;
  }

  /**
   * The satellite's code on the chosen bands, corrected for group delay. Two bands give the
   * ionosphere-free combination P1 + (P1 − P2) / ((f1 / f2)² − 1).
   */
  public double codeMeters(Epoch epoch, int slot, Ephemeris ephemeris) {
    int row = row(epoch, slot, band);
    double first = epoch.codeMeters(row) - GroupDelay.meters(ephemeris, epoch.signal(row));
    if (secondBand == NO_BAND) {
      return first;
    }
    int other = row(epoch, slot, secondBand);
    double second = epoch.codeMeters(other) - GroupDelay.meters(ephemeris, epoch.signal(other));
    // GLONASS's ratio is the same on every channel, so the channel need not be known.
    double ratio = epoch.signal(row).frequencyHz(0) / epoch.signal(other).frequencyHz(0);
    return first + (first - second) / (ratio * ratio - 1);
  }

  /**
   * The standard deviation of the group delay that remains in {@link #codeMeters}. SP3 files give
   * no group delays, so one remains for every choice but {@link #ofPreciseClocks}. On 2020-06-25
   * the broadcast delays scattered by 2 to 3 m for GPS and Galileo. BeiDou's scattered by 4 m, and
   * B1I alone differs from the clocks' combination by twice the delay.
   */
  public double biasSigmaMeters(Ephemeris ephemeris) {
    GnssSystem system = ephemeris.satellite().system();
    if (!(ephemeris instanceof PreciseEphemeris) || equals(ofPreciseClocks(system))) {
      return 0;
    }
    return system == GnssSystem.BEIDOU ? 8 : 2.5;
  }

  /** The ionospheric delay in {@link #codeMeters}, as a multiple of L1's. */
  public double ionosphereFactor(Epoch epoch, int slot) {
    if (secondBand != NO_BAND) {
      return 0;
    }
    double ratio = Physics.L1_HZ / epoch.signal(row(epoch, slot, band)).frequencyHz(0);
    return ratio * ratio;
  }

  private static int row(Epoch epoch, int slot, int band) {
    int found = -1;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      Signal signal = epoch.signal(row);
      if (signal.band() == band
          && isRange(epoch.codeMeters(row))
          && (found < 0 || PRECISE_ATTRIBUTES.indexOf(signal.attribute()) >= 0)) {
        found = row;
      }
    }
    return found;
  }
}
