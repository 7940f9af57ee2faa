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
 * Measures ROTI, the standard deviation of the rate of TEC over five minutes. The phases are
 * sampled at each half minute of GPS time, so the figure is the same at any faster rate. Trees and
 * walls disturb a phase as much as a storm does, so only satellites with a clear path speak for the
 * station.
 */
public final class RotiEstimator implements State.Part {
  /** Calm days stay near 0.1, and storms and equatorial evenings pass 1. */
  public static final double DISTURBED_TECU_PER_MINUTE = 0.5;

  private static final double QUIET_TECU_PER_MINUTE = 0.3;

  /** No storm reaches this; phases that run wild do. */
  private static final double HIGHEST_TECU_PER_MINUTE = 10;

  private static final double SAMPLE_SECONDS = 30;

  /** Over a longer step the irregularities average out. */
  private static final double LONGEST_STEP_SECONDS = 61;

  /** Over a shorter one, as when data begin just before a sample, the phases' noise swamps them. */
  private static final double SHORTEST_STEP_SECONDS = 15;

  private static final int FEWEST_SATELLITES = 4;

  /** One satellite's ROTI can be high for reasons of its own. */
  private static final int FEWEST_IRREGULAR = 3;

  /** A path is clear within this much of the station's strongest: above about 15° in the open. */
  private static final double CLEAR_PATH_DB = 10;

  /** Irregularities come in patches, with lulls of some minutes between them. */
  private final HysteresisAlarm disturbed = new HysteresisAlarm(120, 900);

  private final Ewma strongestDbHz = new Ewma();
  private final SatelliteMap<TecTrack> tracks = new SatelliteMap<>(TecTrack[]::new, TecTrack::new);
  private final OrderStatistics clearRotis = new OrderStatistics();
  private GpsTime sampled = new GpsTime(0);
  private TecRates latest = TecRates.UNKNOWN;

  public TecRates latest() {
    return latest;
  }

  public TecRates update(Epoch epoch, Continuity continuity, Consumer<IonosphereChange> changes) {
    noteBreaks(epoch, continuity);
    if (epoch.time().halfMinute() != sampled.halfMinute()) {
      boolean before = latest.isDisturbed();
      sample(epoch, continuity);
      latest = conclude(epoch);
      tracks.removeIf(TecTrack::endRound);
      if (latest.isDisturbed() != before) {
        changes.accept(
            new IonosphereChange(epoch.time(), Level.of(!before), latest.rotiTecuPerMinute()));
      }
    }
    return latest;
  }

  /**
   * A slip of known size breaks too: a wrong size would pass a slipping receiver off as a storm.
   */
  private void noteBreaks(Epoch epoch, Continuity continuity) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        TecTrack track = continuity.startsArc(row) ? tracks.find(epoch.satellite(slot)) : null;
        if (track != null) {
          track.broke(epoch.signal(row));
        }
      }
    }
    for (int index = 0; index < continuity.findings().size(); index++) {
      if (continuity.findings().get(index) instanceof Slip slip && slip.detected()) {
        TecTrack track = tracks.get(slip.satellite());
        slip.sizes().forEach(size -> track.broke(size.signal()));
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

  private TecRates conclude(Epoch epoch) {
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
        // In a storm, a phase that breaks too often to give a ROTI is the worst hit.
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
