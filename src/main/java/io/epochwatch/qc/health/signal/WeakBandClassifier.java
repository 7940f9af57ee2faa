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
import io.epochwatch.text.Text;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Decides whether a C/N0 drop concerns single bands or all of them, and writes its problems for
 * {@link Cn0Drop}. A band is taken into account even if it has too few satellites to raise an alarm
 * itself.
 *
 * <p>Only a sudden drop on one band beside a steady one has a cause that the data can show, which
 * is interference. A drop on all bands fits a cable, water, a cover, a wide-band jammer and the sun
 * alike, so its text names none.
 */
final class WeakBandClassifier implements State.Part {

  /**
   * A band counts as affected if it shows this share of the deepest drop. A strong jammer lowers
   * the other bands a little too, through the amplifiers that they share.
   */
  private static final double SHARED = 1 / 3.0;

  /**
   * A drop on L1 and two lower bands spans 400 MHz, and is one fault even if it spares a fourth.
   */
  private static final int BANDS_OF_A_WIDE_DROP = 3;

  /**
   * Bands recover at different speeds, so a drop on all of them keeps its cause while it ends. A
   * band that stays weak for this long after another has recovered has a fault of its own.
   */
  private static final double SECONDS_TO_RECLASSIFY = 900;

  private final SignalMap<SignalStrength> signals;
  private final HysteresisAlarm reclassification = new HysteresisAlarm(SECONDS_TO_RECLASSIFY, 0);
  private boolean allBands;

  // Bit masks, by ordinal, of the bands that are reported, and of those among them that have been
  // seen weak beside a steady band.
  private int reportedBands;
  private int jammedBands;

  WeakBandClassifier(SignalMap<SignalStrength> signals) {
    this.signals = signals;
  }

  boolean anyReported() {
    return reportedBands != 0;
  }

  /** The deepest sudden drop that is being reported for the band, or for all; otherwise zero. */
  double sharedDb(RadioBand band) {
    return deepestDb(band, true);
  }

  /** The same, counting slow fades too. */
  double reportedDb(RadioBand band) {
    return deepestDb(band, false);
  }

  private double deepestDb(RadioBand band, boolean suddenOnly) {
    double deepestDb = 0;
    for (int position = 0; anyReported() && position < signals.size(); position++) {
      SignalStrength strength = signals.valueAt(position);
      if ((suddenOnly ? strength.hasDropped() : strength.isReported())
          && (allBands || RadioBand.of(signals.signalAt(position)) == band)) {
        deepestDb = Math.max(deepestDb, strength.reportedDropDb());
      }
    }
    return deepestDb;
  }

  void evaluate(double seconds, double limitDb) {
    boolean begins = !anyReported();
    reportedBands = findReportedBands();
    jammedBands &= reportedBands;
    if (!anyReported()) {
      allBands = false;
      reclassification.update(false, true, 0, seconds);
      return;
    }
    double sharedDb = SHARED * Math.max(deepestNowDb(), limitDb);
    int count = Integer.bitCount(reportedBands);
    boolean all =
        allShare(sharedDb)
            || (count >= BANDS_OF_A_WIDE_DROP && isReported(RadioBand.L1))
            || (count > 1 && !onlySystemHit().isEmpty());
    boolean differs = allBands ? !all && anyBandBelow(limitDb / 2) : all;
    reclassification.update(differs, !differs, 0, seconds);
    if (begins || (differs && reclassification.isRaised()) || (all && count > 1)) {
      allBands = all;
    }
    if (anySudden() && anyBandBelow(sharedDb)) {
      jammedBands = reportedBands;
    }
  }

  private int findReportedBands() {
    int bands = 0;
    for (int position = 0; position < signals.size(); position++) {
      if (signals.valueAt(position).isReported()) {
        bands |= 1 << RadioBand.of(signals.signalAt(position)).ordinal();
      }
    }
    return bands;
  }

  private boolean isReported(RadioBand band) {
    return (reportedBands >> band.ordinal() & 1) != 0;
  }

  private double deepestNowDb() {
    double deepestDb = 0;
    for (int position = 0; position < signals.size(); position++) {
      SignalStrength strength = signals.valueAt(position);
      if (strength.isReported() && dropNowDb(strength) > deepestDb) {
        deepestDb = dropNowDb(strength);
      }
    }
    return deepestDb;
  }

  /**
   * Whether all bands, and at least two, show this drop. GPS P(Y) can show that its band is
   * unaffected but not that it is affected, because its tracking is aided by L1.
   */
  private boolean allShare(double leastDb) {
    int measuredBands = 0;
    for (RadioBand band : RadioBand.values()) {
      measuredBands += Double.isNaN(dropNowDb(band, true)) ? 0 : 1;
    }
    return measuredBands > 1 && !anyBandBelow(leastDb);
  }

  private boolean anyBandBelow(double leastDb) {
    for (RadioBand band : RadioBand.values()) {
      double dropDb = dropNowDb(band, true);
      if ((Double.isNaN(dropDb) ? dropNowDb(band, false) : dropDb) < leastDb) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the mean drop of the band's signals with steady (or unsteady) power, weighted by their
   * satellites, or NaN without any.
   */
  private double dropNowDb(RadioBand band, boolean steady) {
    double sumDb = 0;
    int satellites = 0;
    boolean sudden = anySudden();
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      SignalStrength strength = signals.valueAt(position);
      if (RadioBand.of(signal) == band
          && Cn0CrossCheck.hasSteadyPower(signal) == steady
          && strength.satellites() > 0
          && (sudden || strength.level.isMeasured())) {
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

  List<Problem> problems() {
    if (!anyReported()) {
      return List.of();
    }
    List<RadioBand> bands = Stream.of(RadioBand.values()).filter(this::isReported).toList();
    if (!allBands) {
      return bands.stream().map(this::problem).toList();
    }
    String where = "all bands and satellites";
    if (bands.size() > 1 && !onlySystemHit().isEmpty()) {
      where = Text.list(bands) + " of " + onlySystemHit() + " alone";
    } else if (anyBandBelow(SHARED * deepestNowDb())) {
      where = Text.list(bands) + ", and less on the other bands";
    }
    return List.of(new Problem(Cause.CN0_DROP_ALL, "", fall(bands) + " on " + where));
  }

  private Problem problem(RadioBand band) {
    String cause = (jammedBands >> band.ordinal() & 1) != 0 ? ": interference likely" : "";
    String systems = systemsHit(band).isEmpty() ? "" : Text.list(systemsHit(band)) + " ";
    String text = band + " " + fall(List.of(band)) + " on all " + systems + "satellites";
    return new Problem(Cause.CN0_DROP_BAND, band.name(), text + cause);
  }

  private String fall(List<RadioBand> bands) {
    long dropDb = Math.round(mean(bands, SignalStrength::reportedDropDb));
    if (anySudden()) {
      return "C/N0 down " + dropDb + " dB";
    }
    double seconds = mean(bands, strength -> strength.level.fadingSeconds());
    String span =
        seconds < 2 * 3600 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
    return "C/N0 has faded by " + dropDb + " dB over " + span;
  }

  /** Returns the mean of a value over the bands' reported signals. */
  private double mean(List<RadioBand> bands, ToDoubleFunction<SignalStrength> value) {
    Mean mean = new Mean();
    for (int position = 0; position < signals.size(); position++) {
      SignalStrength strength = signals.valueAt(position);
      if (strength.isReported() && bands.contains(RadioBand.of(signals.signalAt(position)))) {
        mean.add(value.applyAsDouble(strength));
      }
    }
    return mean.value();
  }

  /**
   * Returns the system's name if every weak band is weak on that one alone, or else an empty text.
   * That is one fault, and hardly a jammer.
   */
  private String onlySystemHit() {
    List<List<String>> hit =
        Stream.of(RadioBand.values())
            .filter(this::isReported)
            .map(this::systemsHit)
            .distinct()
            .toList();
    return hit.size() == 1 && hit.get(0).size() == 1 ? hit.get(0).get(0) : "";
  }

  /** Returns the systems that show half of the band's drop, or none unless another is spared. */
  private List<String> systemsHit(RadioBand band) {
    double halfDb = mean(List.of(band), SignalStrength::reportedDropDb) / 2;
    Set<GnssSystem> hit = EnumSet.noneOf(GnssSystem.class);
    Set<GnssSystem> measured = EnumSet.noneOf(GnssSystem.class);
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      SignalStrength strength = signals.valueAt(position);
      if (RadioBand.of(signal) != band) {
        continue;
      }
      if (strength.isReported() || dropNowDb(strength) >= halfDb) {
        hit.add(signal.system());
      } else if (strength.satellites() >= SignalStrength.FEWEST_TO_FOLLOW
          && (anySudden() || strength.level.isMeasured())) {
        measured.add(signal.system());
      }
    }
    return hit.containsAll(measured)
        ? List.of()
        : hit.stream().map(GnssSystem::displayName).toList();
  }

  @Override
  public void transfer(State state) {
    allBands = state.of(allBands);
    if (state.version() >= 2) {
      reclassification.transfer(state);
    }
    if (state.version() >= 3) {
      jammedBands = state.of(jammedBands);
    }
    reportedBands = findReportedBands();
  }
}
