package io.epochwatch.qc;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.checked.Continuity;
import io.epochwatch.qc.checked.Fix;
import io.epochwatch.qc.checked.MultipathRows;
import io.epochwatch.qc.checked.Schedule;
import io.epochwatch.qc.checked.TecRates;
import io.epochwatch.qc.event.IonosphereChange;
import io.epochwatch.qc.geometry.Geometry;
import io.epochwatch.qc.geometry.Sky;
import io.epochwatch.qc.ionosphere.RotiWatch;
import io.epochwatch.qc.multipath.Multipath;
import io.epochwatch.qc.position.Positioning;
import io.epochwatch.qc.slip.SlipDetector;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.strength.StrengthUnits;
import io.epochwatch.qc.timing.Cadence;
import io.epochwatch.qc.timing.Repeats;
import io.epochwatch.qc.timing.SystemRates;
import io.epochwatch.qc.tracking.Tracking;
import io.epochwatch.station.StreamSigns;
import java.util.List;
import java.util.function.Consumer;

/** Passes an epoch through each check in turn, and gathers what they make of it. */
final class EpochChecks implements State.Part {
  private final Geometry geometry;
  private final Tracking tracking;
  private final Consumer<IonosphereChange> changes;
  private final StrengthUnits strengthUnits = new StrengthUnits();
  private final RotiWatch ionosphere = new RotiWatch();

  // These compare epochs with each other, so they begin anew where time starts again.
  private Cadence cadence = new Cadence();
  private SystemRates rates = new SystemRates();
  private Repeats repeats = new Repeats();
  private Positioning positioning = new Positioning();
  private SlipDetector slips = new SlipDetector();
  private Multipath multipath = new Multipath();

  EpochChecks(Geometry geometry, Tracking tracking, Consumer<IonosphereChange> changes) {
    this.geometry = geometry;
    this.tracking = tracking;
    this.changes = changes;
  }

  /** Time starts, or starts again. */
  void restart() {
    cadence = new Cadence();
    rates = new SystemRates();
    repeats = new Repeats();
    positioning = new Positioning();
    slips = new SlipDetector();
    multipath = new Multipath();
  }

  /**
   * Checks an epoch whose step the {@link #cadence} has taken.
   *
   * @param monitors false leaves out the checks that only tallies and health need
   */
  CheckedEpoch check(
      Epoch received,
      double stepSeconds,
      double latencySeconds,
      StationMetadata metadata,
      StreamSigns signs,
      boolean monitors) {
    int frozen = monitors ? repeats.find(received) : 0;
    double intervalSeconds = cadence.intervalSeconds();
    Schedule schedule =
        rates.update(
            received, Double.isNaN(intervalSeconds) ? stepSeconds : intervalSeconds, frozen);
    Epoch epoch = Repeats.without(received, frozen);
    List<Fix> fixes = positioning.update(epoch, geometry, schedule);
    Sky sky = geometry.at(epoch, positioning.working());
    Continuity continuity = slips.check(epoch, sky, schedule);
    Epoch sifted = monitors ? strengthUnits.sift(epoch) : epoch;
    return new CheckedEpoch(
        sifted,
        stepSeconds,
        intervalSeconds,
        latencySeconds,
        schedule,
        metadata,
        signs,
        sky,
        continuity,
        tracking.update(epoch, schedule, cadence.interrupts(stepSeconds)),
        monitors ? multipath.update(epoch, continuity) : MultipathRows.none(epoch.rowCount()),
        monitors ? ionosphere.update(sifted, continuity, changes) : TecRates.UNKNOWN,
        fixes);
  }

  Cadence cadence() {
    return cadence;
  }

  SystemRates rates() {
    return rates;
  }

  Positioning positioning() {
    return positioning;
  }

  SlipDetector slips() {
    return slips;
  }

  TecRates tecRates() {
    return ionosphere.latest();
  }

  boolean areStrengthsForeign() {
    return strengthUnits.areForeign();
  }

  /** All but what {@link #transferSchedule} holds, which has a later place in a snapshot. */
  @Override
  public void transfer(State state) {
    for (State.Part part :
        List.of(cadence, positioning, slips, multipath, strengthUnits, ionosphere)) {
      part.transfer(state);
    }
  }

  void transferSchedule(State state) {
    rates.transfer(state);
    repeats.transfer(state);
  }
}
