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

/** Finds the satellites that stand out from the others at one station. */
final class SatelliteAnomalyDetector implements State.Part {
  /** Lower down, neighbours share a horizon, and the troposphere's model fails. */
  static final double LOWEST_DEGREES = 15;

  /** Healthy clocks step by up to 15 cm in half a minute. */
  private static final double DRIFT_METERS = 0.5;

  /** One band holds the ionosphere, which a storm changes by 10 TECU in half a minute. */
  private static final double SINGLE_BAND_DRIFT_METERS = 2;

  /** A wrong position or a moving antenna raises the drift of all satellites. */
  private static final double DRIFT_TIMES_MEDIAN = 8;

  /** Twice what the worst storm delays one satellite against the others. */
  private static final double OFFSET_METERS = 150;

  /** GPS fits two hours on either side of the reference time; the others renew theirs sooner. */
  private static final double FIT_SECONDS = 7_300;

  private static final int LONGEST_STEP_WINDOWS = 2 * EvidenceWindows.PER_MINUTE;

  private static final int FEWEST_FOR_CLOCK = 4;

  /**
   * Scintillation fades, slips and loses the same satellite for neighbours, but not for so long.
   */
  private static final int WINDOWS_IN_SCINTILLATION = 2 * EvidenceWindows.PER_MINUTE;

  /** A satellite fails for all stations at one moment. What they find one by one is their own. */
  private static final int NEW_ANOMALY_WINDOWS = 3 * EvidenceWindows.PER_MINUTE;

  /** Receivers have masks of up to 15°, and lose a weak satellite somewhat above theirs. */
  private static final double LOWEST_ABSENCE_DEGREES = 20;

  /** No receiver's mask and hardly any horizon reaches so high. */
  private static final double OPEN_SKY_DEGREES = 40;

  /** A station that finds fault with more of its satellites has a fault of its own. */
  private static final double LARGEST_SHARE = 1.0 / 3;

  private final SatelliteMap<SatellitePass> tracks =
      new SatelliteMap<>(SatellitePass[]::new, SatellitePass::new);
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
   * Ends a round.
   *
   * @param windows since the last report
   */
  SatelliteAssessment report(
      CheckedEpoch checked, SatelliteGeometry geometry, SignalDeviations deviations, long windows) {
    long window = EvidenceWindows.of(checked.epoch().time());
    // Stations share the gaps of their caster, and what changed meanwhile did not change at once.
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

  /** Ends a round of which nothing can be believed. */
  void forget() {
    tracks.removeIf(track -> true);
  }

  private static boolean isHigh(CheckedEpoch checked, int slot) {
    return checked.judgedElevationDegrees(slot) >= LOWEST_DEGREES
        && checked.epoch().satellite(slot).system() != GnssSystem.SBAS;
  }

  /** An ephemeris beyond its fit still gives a direction, but its range runs away for everyone. */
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
      // Where the whole system is away, the cause is the stream's or the receiver's.
      if (direction.elevationDegrees() < LOWEST_ABSENCE_DEGREES
          || satellite.system() == GnssSystem.SBAS
          || present[satellite.system().ordinal()] == 0) {
        continue;
      }
      SatellitePass track = tracks.get(satellite);
      // Receivers let go of a satellite that has been growing weak.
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

  /** Shows the jump that was too large for a receiver to keep its lock. */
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
      // A jammer takes some systems of a band and spares others, so its band tells nothing.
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

  /** Holds back what scintillation may have done, and ends the time in which a fault is new. */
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
