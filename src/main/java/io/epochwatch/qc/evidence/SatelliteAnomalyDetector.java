package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.qc.health.SignalDeviations;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.RangeChanges;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.OrderStatistics;
import io.epochwatch.qc.tally.Mean;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the satellites that look faulty from one station, once in each 30 s window. It tests each
 * satellite above 15° for the four {@link SatelliteFaultKind}s:
 *
 * <ul>
 *   <li>Absence: the satellite is not tracked where it should be.
 *   <li>Drift: its time-differenced carrier phase departs from the broadcast model.
 *   <li>Offset: its code range departs from that model.
 *   <li>Power: its C/N0 has dropped more than that of the other satellites.
 * </ul>
 *
 * <p>The result goes into the station's evidence, and the network engine decides whether the
 * satellite is really at fault.
 */
final class SatelliteAnomalyDetector implements State.Part {

  /**
   * Below this, nearby stations share the same obstructions, and the troposphere model is too poor.
   */
  static final double LOWEST_DEGREES = 15;

  /** The drift limit per window. Healthy satellite clocks step by up to 15 cm in 30 s. */
  private static final double DRIFT_METERS = 0.5;

  /**
   * The drift limit for a single-band range. That includes the ionosphere, which a storm changes by
   * 10 TECU in 30 s.
   */
  private static final double SINGLE_BAND_DRIFT_METERS = 2;

  /**
   * A drift must also be this many times the median of all satellites, because a wrong position or
   * a moving antenna makes them all drift.
   */
  private static final double DRIFT_TIMES_MEDIAN = 8;

  /**
   * The limit for a code offset: twice the delay that the worst storm adds to one satellite
   * relative to the others.
   */
  private static final double OFFSET_METERS = 150;

  /**
   * A GPS ephemeris is valid for two hours on either side of its reference time. Other systems use
   * a fraction of this.
   */
  private static final double FIT_SECONDS = 7_300;

  private static final int LONGEST_STEP_WINDOWS = 2 * EvidenceWindows.PER_MINUTE;

  /**
   * The satellites needed to estimate the receiver's clock as a median that one faulty satellite
   * cannot move.
   */
  private static final int FEWEST_FOR_CLOCK = 4;

  /**
   * On a scintillating path an anomaly must last this long. Scintillation can make nearby stations
   * lose the same satellite, but only briefly.
   */
  private static final int WINDOWS_IN_SCINTILLATION = 2 * EvidenceWindows.PER_MINUTE;

  /**
   * An anomaly counts as new for this long. A satellite fails for all stations at once, so
   * anomalies that begin further apart have local causes.
   */
  private static final int NEW_ANOMALY_WINDOWS = 3 * EvidenceWindows.PER_MINUTE;

  /**
   * Absence is tested only above this. Receivers have masks of up to 15°, and lose weak satellites
   * a little above their mask.
   */
  private static final double LOWEST_ABSENCE_DEGREES = 20;

  /**
   * Above this, a satellite that vanishes is an anomaly even without a sky baseline: no mask and
   * hardly any horizon is so high.
   */
  private static final double OPEN_SKY_DEGREES = 40;

  /**
   * If more than this share of the satellites look faulty, the fault is taken to be the station's.
   */
  private static final double LARGEST_SHARE = 1.0 / 3;

  private final SatelliteMap<SatellitePass> tracks = new SatelliteMap<>(SatellitePass::new);
  private final OrderStatistics readings = new OrderStatistics();

  /** Adds up the range changes of an epoch. */
  void count(CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    RangeChanges changes = checked.continuity().rangeChanges();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (isHigh(checked, slot) && !Double.isNaN(changes.meters(slot))) {
        SatellitePass track = tracks.get(epoch.satellite(slot));
        track.driftMeters += (float) changes.meters(slot);
        track.singleBand |= changes.isSingleBand(slot);
        track.hasRangeChange = true;
      }
    }
  }

  /**
   * Ends a window and returns the assessment of all satellites.
   *
   * @param windows the number of windows since the last call
   */
  SatelliteAssessment report(
      CheckedEpoch checked, SatelliteGeometry geometry, SignalDeviations deviations, long windows) {
    long window = EvidenceWindows.of(checked.epoch().time());
    // Start afresh after a long gap. All stations of a caster share its gaps, and would mistake a
    // slow change during one for a sudden fault.
    tracks.removeIf(track -> windows > LONGEST_STEP_WINDOWS);
    SatelliteAssessment report =
        new SatelliteAssessment(new BitSet(), new BitSet(), new BitSet(), new ArrayList<>());
    findAbsences(checked, geometry.unobserved(), deviations, report);
    findDrifts(checked, geometry, windows, report);
    findOffsets(checked, geometry, report);
    findWeakness(checked, deviations, report);
    updateIsNew(checked, report);
    tracks.removeIf(
        track -> {
          track.endWindow();
          return Math.abs(window - track.window) > LONGEST_STEP_WINDOWS;
        });
    discardIfStationFault(report);
    return report;
  }

  /** Discards all history, after a window whose data were invalid. */
  void forget() {
    tracks.clear();
  }

  private static boolean isHigh(CheckedEpoch checked, int slot) {
    return checked.judgedElevationDegrees(slot) >= LOWEST_DEGREES
        && checked.epoch().satellite(slot).system() != GnssSystem.SBAS;
  }

  /**
   * Whether the ephemeris is within its fit interval. Outside it, the modelled range drifts at
   * every station and would look like a fault.
   */
  private static boolean isModelled(Satellite satellite, GpsTime time, SatelliteGeometry geometry) {
    Ephemeris ephemeris = geometry.ephemeris(satellite, time);
    if (ephemeris == null || Orbits.isDithered(satellite.system(), time)) {
      return false;
    }
    double ageSeconds = time.secondsSince(ephemeris.referenceTime());
    return switch (satellite.system()) {
      case GPS -> Math.abs(ageSeconds) <= FIT_SECONDS;
      case GLONASS -> Math.abs(ageSeconds) <= FIT_SECONDS / 4;
      // Galileo fits only the hours after the reference time.
      case GALILEO -> ageSeconds >= -FIT_SECONDS / 4 && ageSeconds <= FIT_SECONDS;
      default -> Math.abs(ageSeconds) <= FIT_SECONDS / 2;
    };
  }

  private void findAbsences(
      CheckedEpoch checked,
      List<Direction> unobserved,
      SignalDeviations deviations,
      SatelliteAssessment report) {
    Epoch epoch = checked.epoch();
    long window = EvidenceWindows.of(epoch.time());
    int[] present = new int[GnssSystem.ALL.size()];
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      present[epoch.satellite(slot).system().ordinal()]++;
      if (isHigh(checked, slot)) {
        SatellitePass track = tracks.get(epoch.satellite(slot));
        track.window = window;
        track.wasPresent = true;
        track.vanished = false;
        report.inView().set(epoch.satellite(slot).index());
      }
    }
    for (Direction direction : unobserved) {
      Satellite satellite = direction.satellite();
      // If a whole system is absent, the cause is in the stream or the receiver.
      if (direction.elevationDegrees() < LOWEST_ABSENCE_DEGREES
          || satellite.system() == GnssSystem.SBAS
          || present[satellite.system().ordinal()] == 0) {
        continue;
      }
      SatellitePass track = tracks.get(satellite);
      // It is normal for a receiver to lose a satellite that has been growing weak.
      boolean wasThere = (track.wasPresent && !track.wasWeak()) || track.vanished;
      boolean missed =
          deviations.isMissing(satellite)
              || (wasThere && direction.elevationDegrees() >= OPEN_SKY_DEGREES);
      track.window = window;
      track.wasPresent = false;
      track.vanished = missed && wasThere;
      if (missed) {
        report.inView().set(satellite.index());
        report
            .anomalies()
            .add(new SatelliteAnomaly(satellite, SatelliteFaultKind.ABSENCE, 0, track.vanished));
      }
    }
  }

  private void findDrifts(
      CheckedEpoch checked, SatelliteGeometry geometry, long windows, SatelliteAssessment report) {
    Epoch epoch = checked.epoch();
    readings.clear();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Satellite satellite = epoch.satellite(slot);
      if (isHigh(checked, slot)
          && tracks.get(satellite).hasRangeChange
          && isModelled(satellite, epoch.time(), geometry)) {
        report.rangeChecked().set(satellite.index());
        readings.add(Math.abs(tracks.get(satellite).driftMeters));
      }
    }
    double usualMeters = DRIFT_TIMES_MEDIAN * readings.median();
    for (int index = report.rangeChecked().nextSetBit(0);
        index >= 0;
        index = report.rangeChecked().nextSetBit(index + 1)) {
      Satellite satellite = Satellite.ofIndex(index);
      SatellitePass track = tracks.get(satellite);
      double floorMeters = windows * (track.singleBand ? SINGLE_BAND_DRIFT_METERS : DRIFT_METERS);
      if (Math.abs(track.driftMeters) >= Math.max(floorMeters, usualMeters)) {
        report
            .anomalies()
            .add(
                new SatelliteAnomaly(
                    satellite, SatelliteFaultKind.DRIFT, track.driftMeters / windows, true));
      }
    }
  }

  /**
   * Finds code offsets. They reveal a jump so large that the receiver lost lock, which the drift
   * test cannot see.
   */
  private void findOffsets(
      CheckedEpoch checked, SatelliteGeometry geometry, SatelliteAssessment report) {
    Epoch epoch = checked.epoch();
    Sky sky = checked.sky();
    for (int first = 0, end = 0; first < epoch.satelliteCount(); first = end) {
      readings.clear();
      GnssSystem system = epoch.satellite(first).system();
      for (; end < epoch.satelliteCount() && epoch.satellite(end).system() == system; end++) {
        readings.add(sky.codeMeters(end) - sky.modelMeters(end));
      }
      if (readings.size() < FEWEST_FOR_CLOCK) {
        continue;
      }
      double clockMeters = readings.median();
      for (int slot = first; slot < end; slot++) {
        if (isHigh(checked, slot) && isModelled(epoch.satellite(slot), epoch.time(), geometry)) {
          SatellitePass track = tracks.get(epoch.satellite(slot));
          float meters = (float) (sky.codeMeters(slot) - sky.modelMeters(slot) - clockMeters);
          if (Math.abs(meters) >= OFFSET_METERS) {
            report
                .anomalies()
                .add(
                    new SatelliteAnomaly(
                        epoch.satellite(slot),
                        SatelliteFaultKind.OFFSET,
                        meters,
                        track.codeMatchedModel));
          } else {
            track.codeMatchedModel = true;
          }
        }
      }
    }
  }

  private void findWeakness(
      CheckedEpoch checked, SignalDeviations deviations, SatelliteAssessment report) {
    Epoch epoch = checked.epoch();
    Map<RadioBand, Double> commonDb = new EnumMap<>(RadioBand.class);
    for (RadioBand band : RadioBand.values()) {
      // Skip a band that is weak as a whole: a jammer can hit some of its systems and spare others.
      double dropDb = deviations.cn0DropDb(band);
      if (dropDb < SatelliteCn0Track.FAULT_DB / 2) {
        commonDb.put(band, dropDb);
      }
    }
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (isHigh(checked, slot)) {
        findPowerDrop(epoch, slot, deviations, commonDb, report);
      }
    }
  }

  private void findPowerDrop(
      Epoch epoch,
      int slot,
      SignalDeviations deviations,
      Map<RadioBand, Double> commonDb,
      SatelliteAssessment report) {
    Satellite satellite = epoch.satellite(slot);
    double stepDb = 0;
    double deepestDb = 0;
    for (Map.Entry<RadioBand, Double> band : commonDb.entrySet()) {
      double dropDb = deviations.cn0DropDb(satellite, band.getKey()) - band.getValue();
      if (!Double.isNaN(dropDb)) {
        report.cn0Checked().set(satellite.index());
        SatelliteCn0Track power = tracks.get(satellite).power(band.getKey());
        stepDb = Math.max(stepDb, power.update(dropDb, meanDbHz(epoch, slot, band.getKey())));
        deepestDb = Math.max(deepestDb, dropDb);
      }
    }
    if (stepDb > 0 || deepestDb >= SatelliteCn0Track.FAULT_DB) {
      float size = (float) (stepDb > 0 ? stepDb : deepestDb);
      report
          .anomalies()
          .add(new SatelliteAnomaly(satellite, SatelliteFaultKind.POWER, size, stepDb > 0));
    }
  }

  private static double meanDbHz(Epoch epoch, int slot, RadioBand band) {
    Mean mean = new Mean();
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      mean.add(RadioBand.of(epoch.signal(row)) == band ? epoch.cn0DbHz(row) : Double.NaN);
    }
    return mean.value();
  }

  /**
   * Clears {@code isNew} on anomalies that scintillation may have caused, and on those that have
   * lasted too long.
   */
  private void updateIsNew(CheckedEpoch checked, SatelliteAssessment report) {
    BitSet faulty = new BitSet();
    report.anomalies().stream()
        .filter(SatelliteAnomaly::isNew)
        .forEach(one -> faulty.set(one.satellite().index()));
    for (int index = report.inView().nextSetBit(0);
        index >= 0;
        index = report.inView().nextSetBit(index + 1)) {
      Satellite satellite = Satellite.ofIndex(index);
      SatellitePass track = tracks.get(satellite);
      track.scintillates =
          checked.ionosphere().isIrregular(satellite) || (faulty.get(index) && track.scintillates);
      track.faultyWindows =
          faulty.get(index) ? Math.min(NEW_ANOMALY_WINDOWS + 1, track.faultyWindows + 1) : 0;
    }
    report.anomalies().replaceAll(this::withIsNew);
  }

  private SatelliteAnomaly withIsNew(SatelliteAnomaly anomaly) {
    SatellitePass track = tracks.get(anomaly.satellite());
    boolean accepted = !track.scintillates || track.faultyWindows >= WINDOWS_IN_SCINTILLATION;
    boolean recent =
        anomaly.faultKind() == SatelliteFaultKind.DRIFT
            || track.faultyWindows <= NEW_ANOMALY_WINDOWS;
    return new SatelliteAnomaly(
        anomaly.satellite(),
        anomaly.faultKind(),
        anomaly.size(),
        anomaly.isNew() && accepted && recent);
  }

  private static void discardIfStationFault(SatelliteAssessment report) {
    long faulty = report.anomalies().stream().map(SatelliteAnomaly::satellite).distinct().count();
    if (faulty > 1 && faulty > LARGEST_SHARE * report.inView().cardinality()) {
      report.inView().clear();
      report.rangeChecked().clear();
      report.cn0Checked().clear();
      report.anomalies().clear();
    }
  }

  @Override
  public void transfer(State state) {
    tracks.transfer(state);
  }
}
