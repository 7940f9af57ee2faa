package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.health.signal.SignalStrength.Corroboration;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.statistics.OrderStatistics;

/**
 * Tests one signal's sudden C/N0 drop against the station's other signals, for {@link Cn0Drop}. Two
 * kinds of drop need that:
 *
 * <ul>
 *   <li>A small drop on few satellites can be chance. Interference would also weaken the band's
 *       other signals.
 *   <li>GPS P(Y) changes worldwide with flex power, and falls with L1 because its tracking is aided
 *       by L1. Its drop on L2 counts if it is deeper than those two explain, or if the open GPS
 *       signal on L2 has suffered too, which flex power never causes.
 * </ul>
 */
final class Cn0CrossCheck {

  /** Under trees, up to six satellites have been seen to fade together by chance. */
  private static final int SATELLITES_WITHOUT_CONFIRMATION = 7;

  /** Flex power moves P(Y) by about 10 dB. The rest is a margin for the noise of the median. */
  private static final double BEYOND_FLEX_POWER_DB = 12;

  /**
   * Tracking P(Y) without its code multiplies noisy signals, so that it can lose up to 2 dB for
   * each one that L1 loses.
   */
  private static final double LOSS_PER_L1_DB = 2;

  private static final Signal GPS_L1 = Signal.of(GnssSystem.GPS, "1C");

  private final SignalMap<SignalStrength> signals;

  Cn0CrossCheck(SignalMap<SignalStrength> signals) {
    this.signals = signals;
  }

  /** False for GPS P(Y) under any of its tracking codes, because flex power changes it. */
  static boolean hasSteadyPower(Signal signal) {
    return signal.system() != GnssSystem.GPS || "PWYDN".indexOf(signal.attribute()) < 0;
  }

  /** Call it after all signals have been measured. */
  Corroboration of(Signal signal, SignalStrength strength, double limitDb) {
    if (!(strength.suddenDropDb() >= limitDb / 2)) {
      return Corroboration.UNCONFIRMED;
    }
    if (!hasSteadyPower(signal)) {
      // Some receivers report the C/N0 of P(Y) on L2 for L1 as well. C/A tells about that band.
      return RadioBand.of(signal) == RadioBand.L2
          ? ofFlexSignal(strength, limitDb)
          : Corroboration.HARMLESS;
    }
    boolean standsAlone =
        strength.satellitesBefore() >= SATELLITES_WITHOUT_CONFIRMATION
            || strength.suddenDropDb() >= 2 * limitDb;
    return standsAlone || !isRestOfBandSteady(signal, limitDb)
        ? Corroboration.CONFIRMED
        : Corroboration.UNCONFIRMED;
  }

  private Corroboration ofFlexSignal(SignalStrength strength, double limitDb) {
    SignalStrength l1 = signals.find(GPS_L1);
    // This is NaN while L1 is lost, which confirms nothing.
    double l1DropDb = l1 == null ? 0 : Math.max(0, l1.suddenDropDb());
    double ownDropDb = strength.suddenDropDb() - LOSS_PER_L1_DB * l1DropDb;
    boolean shared = hasOpenL2Suffered(limitDb);
    if (ownDropDb >= BEYOND_FLEX_POWER_DB) {
      return Corroboration.CONFIRMED;
    }
    if (shared && ownDropDb >= limitDb) {
      return Corroboration.SUPPORTED;
    }
    return shared || strength.suddenDropDb() >= BEYOND_FLEX_POWER_DB / 2
        ? Corroboration.UNCONFIRMED
        : Corroboration.HARMLESS;
  }

  private boolean hasOpenL2Suffered(double limitDb) {
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      SignalStrength open = signals.valueAt(position);
      if (signal.system() == GnssSystem.GPS
          && RadioBand.of(signal) == RadioBand.L2
          && hasSteadyPower(signal)
          && (open.isMostlyLost() || (open.satellites() > 1 && open.suddenDropDb() >= limitDb))) {
        return true;
      }
    }
    return false;
  }

  private boolean isRestOfBandSteady(Signal signal, double limitDb) {
    OrderStatistics drops = new OrderStatistics();
    for (int position = 0; position < signals.size(); position++) {
      Signal other = signals.signalAt(position);
      if (!other.equals(signal)
          && RadioBand.of(other) == RadioBand.of(signal)
          && hasSteadyPower(other)) {
        Cn0Readings readings = signals.valueAt(position).readings;
        for (int index = 0; index < readings.size(); index++) {
          drops.add(readings.get(index).suddenDropDb);
        }
      }
    }
    return drops.size() >= SignalStrength.FEWEST_SATELLITES && drops.median() < limitDb / 2;
  }
}
