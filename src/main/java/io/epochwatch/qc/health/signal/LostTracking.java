package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Alarm;
import io.epochwatch.qc.health.symptom.Normal;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.List;
import java.util.function.Consumer;

/**
 * A system or a signal that has gone from all its satellites at once, or too few satellites.
 * Satellites set one by one, so a thin constellation that leaves the sky is no loss.
 */
public final class LostTracking implements Symptom {
  private static final double FEWEST_TO_MISS = 2.5;

  /** The number in view varies by about its square root over a day; a loss must exceed that. */
  private static final double LOSS_IN_ROOTS = 1.8;

  /** After a longer gap the sky has changed, and only a large number can still be missed. */
  private static final double STALE_SECONDS = 600;

  private static final double FEWEST_TO_MISS_AFTER_A_GAP = 6;

  /** How many satellites deliver a system or a signal. */
  private static final class Presence implements State.Part {
    Normal recent = new Normal(120);
    final Alarm lost = new Alarm(30, 10);

    /** Counted anew at each look, so not stored. */
    int satellites;

    void judge(double seconds) {
      lost.update(
          satellites == 0 && recent.value() >= FEWEST_TO_MISS,
          satellites > 0,
          recent.value(),
          seconds);
      if (lost.isCalm()) {
        recent.learn(satellites, seconds);
      }
    }

    void forgetIfThin() {
      if (!lost.isRaised() && recent.value() < FEWEST_TO_MISS_AFTER_A_GAP) {
        recent = new Normal(120);
      }
    }

    @Override
    public void transfer(State state) {
      recent.transfer(state);
      lost.transfer(state);
    }
  }

  private final Presence[] systems = new Presence[GnssSystem.ALL.size()];
  private final Normal[] normalSatellites = new Normal[systems.length];
  private final SignalMap<Presence> signals = new SignalMap<>(Presence::new);
  private final Alarm few = new Alarm(30, 20);

  public LostTracking() {
    for (int system = 0; system < systems.length; system++) {
      systems[system] = new Presence();
      normalSatellites[system] = new Normal();
    }
  }

  /** Whether too few satellites are being reported, or are about to be. */
  boolean hasTooFew() {
    return !few.isCalm();
  }

  @Override
  public void count(CheckedEpoch checked) {
    if (checked.stepSeconds() > STALE_SECONDS) {
      forEach(Presence::forgetIfThin);
    }
  }

  @Override
  public void judge(CheckedEpoch checked, double seconds, StationSettings settings) {
    countSatellites(checked);
    // With nothing at all in view, the trouble is not with any one system.
    for (int system = 0;
        system < systems.length && checked.epoch().satelliteCount() > 0;
        system++) {
      systems[system].judge(seconds);
    }
    boolean thin = judgeNumber(checked.epoch().satelliteCount(), seconds, settings);
    for (int position = 0; position < signals.size(); position++) {
      Presence signal = signals.valueAt(position);
      if (signal.satellites > 0
          || (!thin && systems[signals.signalAt(position).system().ordinal()].satellites > 0)) {
        signal.judge(seconds);
      }
    }
  }

  private void countSatellites(CheckedEpoch checked) {
    forEach(presence -> presence.satellites = 0);
    Epoch epoch = checked.epoch();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      systems[epoch.satellite(slot).system().ordinal()].satellites++;
    }
    for (int row = 0; row < epoch.rowCount(); row++) {
      if (checked.tracking().observed(row)) {
        signals.get(epoch.signal(row)).satellites++;
      }
    }
  }

  /** Says whether there are too few satellites right now. */
  private boolean judgeNumber(int satellites, double seconds, StationSettings settings) {
    double normal = normalNumber(satellites == 0);
    double allowedLoss =
        Math.max(
            normal * settings.limit(Limit.SATELLITE_LOSS_PERCENT) / 100,
            LOSS_IN_ROOTS * Math.sqrt(normal));
    boolean thin = satellites == 0 || normal - satellites >= allowedLoss;
    few.update(thin, !thin && normal - satellites < 0.7 * allowedLoss, satellites, seconds);
    for (int system = 0; system < systems.length; system++) {
      if (few.isCalm() && systems[system].lost.isCalm()) {
        normalSatellites[system].learn(systems[system].satellites, seconds);
      }
    }
    return thin;
  }

  /** The normal number of satellites, without the systems that are reported as lost. */
  private double normalNumber(boolean ofAllSystems) {
    double normal = 0;
    for (int system = 0; system < systems.length; system++) {
      normal +=
          ofAllSystems || systems[system].lost.isCalm() ? normalSatellites[system].value() : 0;
    }
    return normal;
  }

  private void forEach(Consumer<Presence> action) {
    for (Presence system : systems) {
      action.accept(system);
    }
    for (int position = 0; position < signals.size(); position++) {
      action.accept(signals.valueAt(position));
    }
  }

  @Override
  public void report(List<Problem> problems) {
    if (few.isRaised()) {
      problems.add(
          new Problem(
              Cause.FEW_SATELLITES,
              "",
              Math.round(few.evidence())
                  + " satellites tracked, normally "
                  + Math.round(normalNumber(true))
                  + ": obstruction, jamming or antenna fault likely"));
    }
    for (GnssSystem system : GnssSystem.ALL) {
      Alarm lost = systems[system.ordinal()].lost;
      if (lost.isRaised()) {
        problems.add(loss(Cause.SYSTEM_LOST, system.displayName(), lost));
      }
    }
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      Alarm lost = signals.valueAt(position).lost;
      if (lost.isRaised() && !systems[signal.system().ordinal()].lost.isRaised()) {
        problems.add(
            loss(Cause.SIGNAL_LOST, signal.system().displayName() + " " + signal.code(), lost));
      }
    }
  }

  private static Problem loss(Cause cause, String subject, Alarm lost) {
    return new Problem(
        cause,
        subject,
        subject
            + " is gone from all "
            + Math.round(lost.evidence())
            + " satellites: receiver settings or interference likely");
  }

  @Override
  public void transfer(State state) {
    for (int system = 0; system < systems.length; system++) {
      systems[system].transfer(state);
      normalSatellites[system].transfer(state);
    }
    signals.transfer(state);
    few.transfer(state);
  }
}
