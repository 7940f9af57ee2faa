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
import io.epochwatch.qc.state.Section;
import io.epochwatch.station.StreamDiagnostics;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs all measurements on one epoch, in the order in which they depend on each other: code
 * position, satellite directions, cycle slips, tracking, multipath and ROTI. Their results are
 * gathered in a {@link CheckedEpoch}, which the counters and the health monitor then read.
 */
final class EpochChecks {
  private final EngineOptions options;
  private final SatelliteGeometry geometry;
  private final Tracking tracking;
  private final Consumer<IonosphereChange> changes;
  private final StrengthUnits strengthUnits = new StrengthUnits();
  private final RotiEstimator ionosphere = new RotiEstimator();

  // These compare each epoch with earlier ones, so restart() replaces them.
  private IntervalEstimator interval = new IntervalEstimator();
  private SystemRates rates = new SystemRates();
  private FrozenValueDetector frozenValues = new FrozenValueDetector();
  private Positioning positioning;
  private SlipDetector slips = new SlipDetector();
  private MultipathEstimator multipath = new MultipathEstimator();

  EpochChecks(
      EngineOptions options,
      SatelliteGeometry geometry,
      Tracking tracking,
      Consumer<IonosphereChange> changes) {
    this.options = options;
    positioning = new Positioning(options.systemFixStepSeconds());
    this.geometry = geometry;
    this.tracking = tracking;
    this.changes = changes;
  }

  /** Forgets earlier epochs. Called at the first epoch, and when the time tags have jumped back. */
  void restart() {
    interval = new IntervalEstimator();
    rates = new SystemRates();
    frozenValues = new FrozenValueDetector();
    positioning = new Positioning(options.systemFixStepSeconds());
    slips = new SlipDetector();
    multipath = new MultipathEstimator();
  }

  /**
   * Checks an epoch. Its step from the last one must already have been given to {@link #interval}.
   */
  CheckedEpoch check(
      Epoch received,
      double stepSeconds,
      double latencySeconds,
      StationMetadata metadata,
      StreamDiagnostics signs) {
    boolean monitors = options.monitors();
    int frozen = monitors ? frozenValues.find(received) : 0;
    double intervalSeconds = interval.intervalSeconds();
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
        tracking.update(epoch, schedule, interval.interrupts(stepSeconds)),
        monitors ? multipath.update(epoch, continuity) : MultipathRows.none(epoch.rowCount()),
        monitors ? ionosphere.update(sifted, continuity, changes) : TecRates.UNKNOWN,
        fixes,
        positioning.tagErrorSeconds());
  }

  IntervalEstimator interval() {
    return interval;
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
    return strengthUnits.areReceiverUnits();
  }

  List<Section> sections() {
    return List.of(
        new Section("interval", interval),
        new Section("system-rates", rates),
        new Section("frozen-values", frozenValues),
        new Section("positioning", positioning),
        new Section("slips", slips),
        new Section("multipath", multipath),
        new Section("strength-units", strengthUnits),
        new Section("roti", ionosphere));
  }
}
