package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.Ewma;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Text;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/**
 * Finds a system or signal that has disappeared from all its satellites, and a total number of
 * satellites that is far below the station's baseline. {@link WeakOrLostSignals} runs it, and makes
 * the problems {@code system_lost}, {@code signal_lost} and {@code few_satellites} of what it
 * finds.
 */
public final class LostTracking implements State.Part {

  /**
   * A loss must exceed this many times √N, because a count of N satellites varies by about √N over
   * a day.
   */
  private static final double LOSS_IN_ROOTS = 1.8;

  /** The number of satellites changes slowly and within bounds, so it has no heavy tail. */
  private static final double THRESHOLD_SIGMAS = 4;

  /** The gap below the threshold keeps one rising or setting satellite from ending the problem. */
  private static final double CLEAR_SHARE = 0.7;

  /** Losing this share of the satellites is always reported, however noisy the station is. */
  private static final double LARGEST_EXCUSED_SHARE = 0.7;

  /** After a longer gap, other satellites may be in view. */
  private static final double STALE_SECONDS = 600;

  /**
   * An open sky always has a satellite below this, so having none suggests a raised elevation mask.
   */
  private static final double MASKED_DEGREES = 25;

  private final SatelliteCount[] systems = new SatelliteCount[GnssSystem.ALL.size()];
  private final Ewma[] baselineSatellites = new Ewma[systems.length];
  private final SignalMap<SatelliteCount> signals = new SignalMap<>(SatelliteCount::new);

  /** The threshold on the baseline number of satellites minus the present number. */
  private final AdaptiveThreshold few = new AdaptiveThreshold(THRESHOLD_SIGMAS, 30, 20);

  /** The lowest satellite's elevation when there were last too few, or NaN if it is unknown. */
  private double lowestDegrees = Double.NaN;

  LostTracking() {
    for (int system = 0; system < systems.length; system++) {
      systems[system] = new SatelliteCount();
      baselineSatellites[system] = new Ewma();
    }
  }

  /** Whether too few satellites are being reported, or are about to be. */
  boolean hasTooFew() {
    return !few.alarm().isClear();
  }

  void count(CheckedEpoch checked) {
    if (checked.followsBreak(STALE_SECONDS)) {
      forEach(SatelliteCount::forgetIfThin);
    }
  }

  void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    countSatellites(checked);
    // An epoch without any satellites says nothing about a single system.
    for (GnssSystem system : GnssSystem.ALL) {
      if (checked.epoch().satelliteCount() > 0 && checked.schedule().isDue(system)) {
        systems[system.ordinal()].evaluate(seconds);
      }
    }
    boolean allDue = checked.schedule().isFull() && !checked.schedule().hasFrozen();
    boolean thin = allDue && evaluateCount(checked, seconds, settings);
    for (int position = 0; position < signals.size(); position++) {
      SatelliteCount signal = signals.valueAt(position);
      if (signal.satellites > 0
          || (!thin && systems[signals.signalAt(position).system().ordinal()].satellites > 0)) {
        signal.evaluate(seconds);
      }
    }
  }

  private void countSatellites(CheckedEpoch checked) {
    forEach(count -> count.satellites = 0);
    Epoch epoch = checked.epoch();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      systems[epoch.satellite(slot).system().ordinal()].satellites++;
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        // A strong signal whose phases stop is an unusable stream, and not a lost signal.
        if (checked.tracking().observed(row) || checked.lacksOnlyPhase(slot, row)) {
          signals.get(epoch.signal(row)).satellites++;
        }
      }
    }
  }

  /**
   * Updates the alarm on the total number of satellites, and returns whether there are too few now.
   */
  private boolean evaluateCount(CheckedEpoch checked, double seconds, StationSettings settings) {
    int satellites = checked.epoch().satelliteCount();
    double baseline = baselineNumber(satellites == 0);
    double floor =
        Math.max(
            baseline * settings.limit(Limit.SATELLITE_LOSS_PERCENT) / 100,
            LOSS_IN_ROOTS * Math.sqrt(baseline));
    double allowedLoss =
        Math.max(floor, Math.min(few.allowance(floor), LARGEST_EXCUSED_SHARE * baseline));
    double loss = baseline - satellites;
    boolean thin = satellites == 0 || loss >= allowedLoss;
    few.alarm().update(thin, !thin && loss < CLEAR_SHARE * allowedLoss, satellites, seconds);
    few.learn(loss, floor, seconds);
    if (thin) {
      lowestDegrees = 90;
      for (int slot = 0; slot < satellites; slot++) {
        lowestDegrees = Math.min(lowestDegrees, checked.sky().elevationDegrees(slot));
      }
    }
    for (int system = 0; system < systems.length; system++) {
      if (!hasTooFew() && systems[system].isClear()) {
        baselineSatellites[system].learn(systems[system].satellites, seconds);
      }
    }
    return thin;
  }

  /**
   * Returns the baseline number of satellites. Lost systems are left out unless {@code
   * ofAllSystems} is set.
   */
  private double baselineNumber(boolean ofAllSystems) {
    double baseline = 0;
    for (int system = 0; system < systems.length; system++) {
      baseline +=
          ofAllSystems || systems[system].isClear() ? baselineSatellites[system].value() : 0;
    }
    return baseline;
  }

  private void forEach(Consumer<SatelliteCount> action) {
    for (SatelliteCount system : systems) {
      action.accept(system);
    }
    for (int position = 0; position < signals.size(); position++) {
      action.accept(signals.valueAt(position));
    }
  }

  /** Returns what is lost with this cause, as {@link TrackingLoss#members} numbers it. */
  BitSet lost(Cause cause) {
    BitSet lost = new BitSet();
    if (cause == Cause.FEW_SATELLITES) {
      lost.set(0, few.alarm().isRaised());
    }
    for (int system = 0; cause == Cause.SYSTEM_LOST && system < systems.length; system++) {
      lost.set(system, systems[system].isLost());
    }
    for (int position = 0; cause == Cause.SIGNAL_LOST && position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      if (signals.valueAt(position).isLost() && !systems[signal.system().ordinal()].isLost()) {
        lost.set(signal.index());
      }
    }
    return lost;
  }

  /** Says what is lost, in a sentence that can follow another problem's text. */
  String summarize(TrackingLoss loss) {
    if (loss.cause() == Cause.FEW_SATELLITES) {
      long tracked = Math.round(few.alarm().lastBadValue());
      return "%s tracked, normally %s"
          .formatted(
              tracked == 0 ? "No satellites" : Text.count(tracked, "satellite"),
              Math.round(baselineNumber(true)));
    }
    List<String> names = loss.names();
    if (names.size() > 1) {
      return Text.list(names) + " are gone from all satellites";
    }
    SatelliteCount count =
        loss.cause() == Cause.SYSTEM_LOST
            ? systems[loss.systems().get(0).ordinal()]
            : signals.get(loss.signals().get(0));
    return names.get(0) + " is gone from all " + count.lostSatellites() + " satellites";
  }

  /**
   * Says what is lost and what is left. A setting, a hung receiver, a jammer and a failed antenna
   * can each take a signal or a system, so only a raised mask is named as a cause.
   */
  String describe(TrackingLoss loss) {
    String left = "";
    if (loss.cause() == Cause.SYSTEM_LOST) {
      left = ", while other systems are tracked";
    } else if (loss.cause() == Cause.SIGNAL_LOST) {
      List<RadioBand> silent = loss.bands().stream().filter(band -> !isTracked(band)).toList();
      left =
          silent.isEmpty()
              ? ", while other " + Text.list(loss.bands()) + " signals are tracked"
              : ", and nothing is left on " + Text.list(silent);
    } else if (few.alarm().lastBadValue() > 0 && lowestDegrees >= MASKED_DEGREES) {
      left = ", and none below " + (int) lowestDegrees + "°: a raised elevation mask likely";
    }
    return summarize(loss) + left;
  }

  private boolean isTracked(RadioBand band) {
    for (int position = 0; position < signals.size(); position++) {
      if (RadioBand.of(signals.signalAt(position)) == band
          && signals.valueAt(position).satellites > 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void transfer(State state) {
    for (int system = 0; system < systems.length; system++) {
      systems[system].transfer(state);
      baselineSatellites[system].transfer(state);
    }
    signals.transfer(state);
    few.transferAsAlarm(state);
    if (state.version() >= 2) {
      lowestDegrees = state.of(lowestDegrees);
    }
  }
}
