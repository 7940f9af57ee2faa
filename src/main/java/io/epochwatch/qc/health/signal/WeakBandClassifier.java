package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.qc.tally.Mean;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Names the likely cause of a C/N0 drop from the frequency bands that it affects, and writes the
 * problem's text for {@link Cn0Drop}. A drop on one band suggests interference, and an equal drop
 * on all bands suggests a loss in the antenna or its cable. A band is taken into account even if it
 * has too few satellites to raise an alarm itself.
 */
final class WeakBandClassifier implements State.Part {

  /** A band counts as affected if it shows this share of the deepest drop. */
  private static final double SHARED = 1 / 3.0;

  /**
   * Drops that differ by this much between bands suggest a jammer, since a cable's loss is nearly
   * the same on all.
   */
  private static final double UNEVEN_DB = 4;

  /** A faster fade is attributed to weather, and a slower one to failing hardware. */
  private static final double SLOW_SECONDS = 3600;

  private final SignalMap<SignalStrength> signals;

  /**
   * Delays a switch between "one band" and "all bands", because bands fade and recover at different
   * speeds.
   */
  private final HysteresisAlarm reclassification = new HysteresisAlarm(300, 0);

  private boolean allBands;
  private boolean reporting;

  WeakBandClassifier(SignalMap<SignalStrength> signals) {
    this.signals = signals;
  }

  boolean anyReported() {
    return reporting;
  }

  /** The deepest sudden drop that is being reported for the band, or for all; otherwise zero. */
  double sharedDb(RadioBand band) {
    double deepestDb = 0;
    for (int position = 0; reporting && position < signals.size(); position++) {
      SignalStrength strength = signals.valueAt(position);
      if (strength.hasDropped() && (allBands || RadioBand.of(signals.signalAt(position)) == band)) {
        deepestDb = Math.max(deepestDb, strength.reportedDropDb());
      }
    }
    return deepestDb;
  }

  void evaluate(double seconds, double limitDb) {
    int reportedBands = 0;
    double deepestDb = 0;
    for (int position = 0; position < signals.size(); position++) {
      SignalStrength strength = signals.valueAt(position);
      if (strength.isReported()) {
        reportedBands |= 1 << RadioBand.of(signals.signalAt(position)).ordinal();
        deepestDb = dropNowDb(strength) > deepestDb ? dropNowDb(strength) : deepestDb;
      }
    }
    boolean all = reportedBands != 0 && allShare(SHARED * Math.max(deepestDb, limitDb));
    boolean differs = reportedBands != 0 && deepestDb >= limitDb && all != allBands;
    reclassification.update(differs, !differs, 0, seconds);
    if (!reporting || reportedBands == 0 || (differs && reclassification.isRaised())) {
      allBands = all;
    } else if (differs && all && Integer.bitCount(reportedBands) > 1) {
      allBands = true;
    }
    reporting = reportedBands != 0;
  }

  /**
   * Whether all bands, and at least two, show this drop. GPS P(Y) can show that its band is
   * unaffected but not that it is affected, because its tracking is aided by L1.
   */
  private boolean allShare(double leastDb) {
    int measuredBands = 0;
    for (RadioBand band : RadioBand.values()) {
      double dropDb = dropNowDb(band, true);
      measuredBands += Double.isNaN(dropDb) ? 0 : 1;
      if ((Double.isNaN(dropDb) ? dropNowDb(band, false) : dropDb) < leastDb) {
        return false;
      }
    }
    return measuredBands > 1;
  }

  /**
   * Returns the mean drop of the band's signals with steady (or unsteady) power, weighted by their
   * satellites, or NaN without any.
   */
  private double dropNowDb(RadioBand band, boolean steady) {
    double sumDb = 0;
    int satellites = 0;
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      SignalStrength strength = signals.valueAt(position);
      if (RadioBand.of(signal) == band
          && Cn0Drop.hasSteadyPower(signal) == steady
          && strength.satellites() > 0
          && (anySudden() || strength.level.isMeasured())) {
        sumDb += strength.satellites() * dropNowDb(strength);
        satellites += strength.satellites();
      }
    }
    return sumDb / satellites;
  }

  private static double dropNowDb(SignalStrength strength) {
    return strength.suddenDropDb() + Math.max(0, strength.level.smoothedDropDb());
  }

  private boolean anySudden() {
    for (int position = 0; position < signals.size(); position++) {
      if (signals.valueAt(position).isReported() && signals.valueAt(position).hasDropped()) {
        return true;
      }
    }
    return false;
  }

  void report(List<Problem> problems) {
    if (!reporting) {
      return;
    }
    Map<RadioBand, Mean> dropsDb = new EnumMap<>(RadioBand.class);
    Mean overallDb = new Mean();
    Mean fadingSeconds = new Mean();
    for (int position = 0; position < signals.size(); position++) {
      SignalStrength strength = signals.valueAt(position);
      if (strength.isReported()) {
        dropsDb
            .computeIfAbsent(RadioBand.of(signals.signalAt(position)), band -> new Mean())
            .add(strength.reportedDropDb());
        overallDb.add(strength.reportedDropDb());
        fadingSeconds.add(anySudden() ? Double.NaN : strength.level.fadingSeconds());
      }
    }
    if (allBands) {
      String text =
          fall(overallDb.value(), fadingSeconds.value())
              + " on all bands and satellites: "
              + sharedCause(dropsDb, fadingSeconds.value());
      problems.add(new Problem(Cause.CN0_DROP_ALL, "", text));
      return;
    }
    dropsDb.forEach(
        (band, dropDb) ->
            problems.add(
                new Problem(
                    Cause.CN0_DROP_BAND,
                    band.name(),
                    band
                        + " "
                        + fall(dropDb.value(), fadingSeconds.value())
                        + " on all "
                        + systemsHit(band)
                        + "satellites: "
                        + (hasOneOpenBand()
                            ? "no other open band shows whether it is interference"
                            : "interference likely"))));
  }

  /**
   * Whether the station has only one band besides GPS P(Y). Interference then looks like an antenna
   * fault.
   */
  private boolean hasOneOpenBand() {
    Set<RadioBand> open = EnumSet.noneOf(RadioBand.class);
    for (Signal signal : signals.signals()) {
      if (Cn0Drop.hasSteadyPower(signal)) {
        open.add(RadioBand.of(signal));
      }
    }
    return open.size() < 2;
  }

  /** {@code fadingSeconds} is NaN for a sudden drop. */
  private static String fall(double dropDb, double fadingSeconds) {
    return Double.isNaN(fadingSeconds)
        ? "C/N0 down " + Math.round(dropDb) + " dB"
        : "C/N0 has faded by " + Math.round(dropDb) + " dB over " + span(fadingSeconds);
  }

  private static String span(double seconds) {
    return seconds < 2 * 3600
        ? Math.round(seconds / 60) + " min"
        : Math.round(seconds / 3600) + " h";
  }

  private static String sharedCause(Map<RadioBand, Mean> dropsDb, double fadingSeconds) {
    if (!Double.isNaN(fadingSeconds)) {
      return fadingSeconds < SLOW_SECONDS
          ? "water or snow on the antenna likely"
          : "a growing loss in the antenna or its cable likely";
    }
    var spreadDb = dropsDb.values().stream().mapToDouble(Mean::value).summaryStatistics();
    return spreadDb.getMax() - spreadDb.getMin() < UNEVEN_DB
        ? "a loss in the antenna or its cable likely"
        : "wide-band interference likely, as the bands differ by "
            + Math.round(spreadDb.getMax() - spreadDb.getMin())
            + " dB";
  }

  /**
   * Returns the affected systems, such as {@code "GPS and Galileo "}, or an empty text if all on
   * the band are affected.
   */
  private String systemsHit(RadioBand band) {
    Set<GnssSystem> hit = EnumSet.noneOf(GnssSystem.class);
    Set<GnssSystem> judged = EnumSet.noneOf(GnssSystem.class);
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      SignalStrength strength = signals.valueAt(position);
      if (RadioBand.of(signal) != band || !Cn0Drop.hasSteadyPower(signal)) {
        continue;
      }
      if (strength.isWeak() || strength.isReported()) {
        hit.add(signal.system());
      } else if (strength.satellites() >= SignalStrength.FEWEST_SATELLITES) {
        judged.add(signal.system());
      }
    }
    return hit.containsAll(judged)
        ? ""
        : hit.stream().map(GnssSystem::displayName).collect(Collectors.joining(" and ", "", " "));
  }

  @Override
  public void transfer(State state) {
    allBands = state.of(allBands);
    if (state.version() >= 2) {
      reclassification.transfer(state);
    }
    reporting = false;
    for (int position = 0; position < signals.size(); position++) {
      reporting |= signals.valueAt(position).isReported();
    }
  }
}
