package io.epochwatch.serve.network;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.count.status.StationStatus.SignalStatus;
import io.epochwatch.qc.count.status.StationStatus.SystemStatus;
import io.epochwatch.qc.tally.Mean;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A station's current figures, combined over all its satellite systems, for the station table and
 * the trend charts. Means over signals are weighted by each signal's number of satellites. A figure
 * that is unknown is NaN.
 *
 * @param upperCn0DbHz the mean C/N0 of the signals from 1559 to 1610 MHz
 * @param lowerCn0DbHz the mean C/N0 of all other signals
 * @param shortMultipathMeters the mean code multipath over 20 epochs
 * @param longMultipathMeters the same over 10 minutes, which is larger at a high rate
 * @param completeness observed over expected signals, as the unweighted mean over the systems
 */
public record StationOverview(
    double latencySeconds,
    double satellites,
    double upperCn0DbHz,
    double lowerCn0DbHz,
    double shortMultipathMeters,
    double longMultipathMeters,
    double completeness) {

  private static final StationOverview NONE =
      new StationOverview(
          Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  public static StationOverview of(StationView view) {
    if (!view.hasCurrentValues()) {
      return NONE;
    }
    StationStatus status = view.status();
    Mean completeness = new Mean();
    for (SystemStatus system : status.systems()) {
      // A system that is lost has no satellites and must still count.
      completeness.add(orNan(system.completeness()));
    }

    return new StationOverview(
        orNan(status.latencySeconds()),
        status.satellites().size(),
        mean(status, StationOverview::isUpperBand, SignalStatus::cn0DbHz),
        mean(status, (system, signal) -> !isUpperBand(system, signal), SignalStatus::cn0DbHz),
        mean(status, (system, signal) -> true, SignalStatus::shortMultipathMeters),
        mean(status, (system, signal) -> true, SignalStatus::longMultipathMeters),
        completeness.value());
  }

  /** The multipath of the long window, or of the short one until the long one has filled. */
  public double multipathMeters() {
    return Double.isNaN(longMultipathMeters) ? shortMultipathMeters : longMultipathMeters;
  }

  private static boolean isUpperBand(SystemStatus status, SignalStatus signal) {
    GnssSystem system = GnssSystem.named(status.system());
    Signal known = system == null ? null : Signal.find(system, signal.signal());
    return known != null && RadioBand.of(known) == RadioBand.L1;
  }

  private static double mean(
      StationStatus status,
      BiPredicate<SystemStatus, SignalStatus> chosen,
      Function<SignalStatus, @Nullable Double> quantity) {
    double sum = 0;
    int satellites = 0;
    for (SystemStatus system : status.systems()) {
      for (SignalStatus signal : system.signals()) {
        Double value = quantity.apply(signal);
        if (value != null && chosen.test(system, signal)) {
          sum += value * signal.satellites();
          satellites += signal.satellites();
        }
      }
    }
    return sum / satellites;
  }

  static double orNan(@Nullable Double value) {
    return value == null ? Double.NaN : value;
  }
}
