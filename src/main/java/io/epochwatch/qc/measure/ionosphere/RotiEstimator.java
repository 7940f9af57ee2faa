package io.epochwatch.qc.measure.ionosphere;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.IonosphereChange;
import io.epochwatch.qc.event.IonosphereChange.Level;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.result.Continuity;
import io.epochwatch.qc.measure.result.TecRates;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.Ewma;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.qc.statistics.OrderStatistics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * Measures ROTI, the rate of TEC index, for each satellite and for the station, and reports when
 * the ionosphere becomes disturbed or quiet. ROTI is the standard deviation of the rate of total
 * electron content (TEC) over five minutes; {@link TecTrack} gives the formula.
 *
 * <p>The phases are sampled every 30 s of GPS time, so the value does not depend on the data rate.
 * The station's ROTI is the median over the satellites with strong and steady signals, because
 * trees and walls disturb a phase as much as a storm does.
 */
public final class RotiEstimator implements State.Part {
  /** Calm days stay near 0.1, and storms and equatorial evenings pass 1. */
  public static final double DISTURBED_TECU_PER_MINUTE = 0.5;

  private static final double QUIET_TECU_PER_MINUTE = 0.3;

  /** No storm reaches this value. A satellite above it has faulty phases, and is left out. */
  private static final double HIGHEST_TECU_PER_MINUTE = 10;

  private static final double SAMPLE_SECONDS = 30;

  /** Over a longer time between two samples, the irregularities average out. */
  private static final double LONGEST_STEP_SECONDS = 61;

  /**
   * Over a shorter time, as when the data begins just before a sample, phase noise dominates the
   * rate.
   */
  private static final double SHORTEST_STEP_SECONDS = 15;

  private static final int FEWEST_SATELLITES = 4;

  /**
   * This many satellites must have a high ROTI to blame the ionosphere. One may simply be faulty.
   */
  private static final int FEWEST_IRREGULAR = 3;

  /**
   * A signal counts as unobstructed if its C/N0 is within this of the station's strongest. Under an
   * open sky that holds above about 15° of elevation.
   */
  private static final double CLEAR_PATH_DB = 10;

  /**
   * Rises after 2 minutes and clears after 15, since irregularities have lulls of several minutes.
   */
  private final HysteresisAlarm disturbed = new HysteresisAlarm(120, 900);

  private final Ewma strongestDbHz = new Ewma();
  private final SatelliteMap<TecTrack> tracks = new SatelliteMap<>(TecTrack::new);
  private final OrderStatistics clearRotis = new OrderStatistics();
  private GpsTime sampled = new GpsTime(0);
  private TecRates latest = TecRates.UNKNOWN;

  public TecRates latest() {
    return latest;
  }

  public TecRates update(Epoch epoch, Continuity continuity, Consumer<IonosphereChange> changes) {
    endBrokenArcs(epoch, continuity);
    if (epoch.time().halfMinute() != sampled.halfMinute()) {
      boolean before = latest.isDisturbed();
      sample(epoch, continuity);
      latest = computeRates(epoch);
      tracks.removeIf(TecTrack::endSample);
      if (latest.isDisturbed() != before) {
        changes.accept(
            new IonosphereChange(epoch.time(), Level.of(!before), latest.rotiTecuPerMinute()));
      }
    }
    return latest;
  }

  /**
   * Ends the TEC series of each satellite that slipped. That includes slips of known size, because
   * a wrong size would make a slipping receiver look like a storm.
   */
  private void endBrokenArcs(Epoch epoch, Continuity continuity) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        TecTrack track = continuity.startsArc(row) ? tracks.find(epoch.satellite(slot)) : null;
        if (track != null) {
          track.endArc(epoch.signal(row));
        }
      }
    }
    for (int index = 0; index < continuity.findings().size(); index++) {
      if (continuity.findings().get(index) instanceof Slip slip && slip.detected()) {
        TecTrack track = tracks.get(slip.satellite());
        slip.sizes().forEach(size -> track.endArc(size.signal()));
      }
    }
  }

  private void sample(Epoch epoch, Continuity continuity) {
    double seconds = epoch.time().secondsSince(sampled);
    sampled = epoch.time();
    if (seconds < SHORTEST_STEP_SECONDS || seconds > LONGEST_STEP_SECONDS) {
      tracks.removeIf(track -> true);
    }
    double strongest = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (epoch.satellite(slot).system() != GnssSystem.SBAS) {
        TecTrack track = tracks.get(epoch.satellite(slot));
        track.sample(epoch, slot, continuity, seconds);
        strongest = track.meanDbHz() > strongest ? track.meanDbHz() : strongest;
      }
    }
    if (strongest > 0) {
      strongestDbHz.learn(strongest, SAMPLE_SECONDS);
    }
  }

  private TecRates computeRates(Epoch epoch) {
    int[] satellites = new int[epoch.satelliteCount()];
    float[] rates = new float[satellites.length];
    float[] rawRates = new float[satellites.length];
    float[] rotis = new float[satellites.length];
    BitSet irregular = new BitSet();
    int size = 0;
    int surelyIrregular = 0;
    clearRotis.clear();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      TecTrack track = tracks.find(epoch.satellite(slot));
      if (track != null) {
        double roti = track.rotiTecuPerMinute();
        if (roti <= HIGHEST_TECU_PER_MINUTE
            && track.isClear(strongestDbHz.value() - CLEAR_PATH_DB)) {
          clearRotis.add(roti);
          surelyIrregular += roti >= DISTURBED_TECU_PER_MINUTE ? 1 : 0;
        }
        satellites[size] = epoch.satellite(slot).index();
        // No ROTI also counts as irregular: in a storm, the worst-hit phases break too often to
        // give one.
        irregular.set(satellites[size], !(roti < DISTURBED_TECU_PER_MINUTE));
        rates[size] = (float) track.rateTecuPerMinute();
        rawRates[size] = (float) track.rawRateTecuPerMinute();
        rotis[size++] = (float) roti;
      }
    }
    double roti = clearRotis.size() >= FEWEST_SATELLITES ? clearRotis.median() : Double.NaN;
    disturbed.update(
        roti >= DISTURBED_TECU_PER_MINUTE, !(roti >= QUIET_TECU_PER_MINUTE), roti, SAMPLE_SECONDS);
    if (!disturbed.isRaised() && surelyIrregular < FEWEST_IRREGULAR) {
      irregular.clear();
    }
    return new TecRates(
        Arrays.copyOf(satellites, size),
        rates,
        rawRates,
        rotis,
        roti,
        disturbed.isRaised(),
        irregular);
  }

  @Override
  public void transfer(State state) {
    if (state.version() >= 2) {
      tracks.transfer(state);
      disturbed.transfer(state);
      strongestDbHz.transfer(state);
      sampled = state.of(sampled);
      latest = TecRates.transfer(state, latest);
    }
  }
}
