package io.epochwatch.qc;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.qc.event.IonosphereChange;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.ionosphere.RotiEstimator;
import io.epochwatch.qc.measure.multipath.MultipathEstimator;
import io.epochwatch.qc.measure.position.Positioning;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Continuity;
import io.epochwatch.qc.measure.result.Fix;
import io.epochwatch.qc.measure.result.MultipathRows;
import io.epochwatch.qc.measure.result.Schedule;
import io.epochwatch.qc.measure.result.TecRates;
import io.epochwatch.qc.measure.slip.SlipDetector;
import io.epochwatch.qc.measure.strength.StrengthUnits;
import io.epochwatch.qc.measure.timing.FrozenValueDetector;
import io.epochwatch.qc.measure.timing.IntervalEstimator;
import io.epochwatch.qc.measure.timing.SystemRates;
import io.epochwatch.qc.measure.tracking.Tracking;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.StreamSigns;
import java.util.List;
import java.util.function.Consumer;

/** Passes an epoch through each check in turn, and gathers what they make of it. */
final class EpochChecks implements State.Part {
  private final SatelliteGeometry geometry;
  private final Tracking tracking;
  private final Consumer<IonosphereChange> changes;
  private final StrengthUnits strengthUnits = new StrengthUnits();
  private final RotiEstimator ionosphere = new RotiEstimator();

  // These compare epochs with each other, so they begin anew where time starts again.
  private IntervalEstimator cadence = new IntervalEstimator();
  private SystemRates rates = new SystemRates();
  private FrozenValueDetector repeats = new FrozenValueDetector();
  private Positioning positioning = new Positioning();
  private SlipDetector slips = new SlipDetector();
  private MultipathEstimator multipath = new MultipathEstimator();

  EpochChecks(SatelliteGeometry geometry, Tracking tracking, Consumer<IonosphereChange> changes) {
    this.geometry = geometry;
    this.tracking = tracking;
    this.changes = changes;
  }

  /** Time starts, or starts again. */
  void restart() {
    cadence = new IntervalEstimator();
    rates = new SystemRates();
    repeats = new FrozenValueDetector();
    positioning = new Positioning();
    slips = new SlipDetector();
    multipath = new MultipathEstimator();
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
    Epoch epoch = FrozenValueDetector.without(received, frozen);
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

  IntervalEstimator cadence() {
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
