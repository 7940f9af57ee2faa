package io.epochwatch.qc.ionosphere;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.checked.Continuity;
import io.epochwatch.qc.checked.TecRates;
import io.epochwatch.qc.event.IonosphereChange;
import io.epochwatch.qc.event.IonosphereChange.Level;
import io.epochwatch.qc.health.symptom.Alarm;
import io.epochwatch.qc.health.symptom.Readings;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.State;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * Measures ROTI, the standard deviation of the rate of TEC over five minutes. The phases are
 * sampled at each half minute of GPS time, so the figure is the same at any faster rate.
 */
public final class Ionosphere implements State.Part {
  private static final double SAMPLE_SECONDS = 30;

  /** Over a longer step the irregularities average out. */
  private static final double LONGEST_STEP_SECONDS = 61;

  private static final int FEWEST_SATELLITES = 4;

  /** Calm days stay near 0.1, and storms and equatorial evenings pass 1. */
  private static final double DISTURBED_TECU_PER_MINUTE = 0.5;

  private static final double LASTING_TECU_PER_MINUTE = 0.4;
  private static final double QUIET_TECU_PER_MINUTE = 0.3;

  /** No storm reaches this on half of the sky; phases that run wild do. */
  private static final double HIGHEST_TECU_PER_MINUTE = 10;

  /** One satellite's ROTI can be high for reasons of its own, or of the site's. */
  private static final int FEWEST_IRREGULAR = 3;

  /** Irregularities come in patches, with lulls of some minutes between them. */
  private final Alarm disturbed = new Alarm(120, 900);

  private final Readings lasting = new Readings();
  private final SatelliteMap<TecTrack> tracks = new SatelliteMap<>(TecTrack[]::new, TecTrack::new);
  private final Readings rotis = new Readings();
  private GpsTime sampled = new GpsTime(0);
  private TecRates latest = TecRates.UNKNOWN;

  public TecRates latest() {
    return latest;
  }

  public TecRates update(Epoch epoch, Continuity continuity, Consumer<IonosphereChange> changes) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        TecTrack track = continuity.startsArc(row) ? tracks.find(epoch.satellite(slot)) : null;
        if (track != null) {
          track.broke(epoch.signal(row));
        }
      }
    }
    if (epoch.time().halfMinute() != sampled.halfMinute()) {
      boolean before = latest.isDisturbed();
      sample(epoch, continuity);
      if (latest.isDisturbed() != before) {
        changes.accept(
            new IonosphereChange(epoch.time(), Level.of(!before), latest.rotiTecuPerMinute()));
      }
    }
    return latest;
  }

  private void sample(Epoch epoch, Continuity continuity) {
    double seconds = epoch.time().secondsSince(sampled);
    sampled = epoch.time();
    if (seconds < 0 || seconds > LONGEST_STEP_SECONDS) {
      tracks.removeIf(track -> true);
    }
    int[] satellites = new int[epoch.satelliteCount()];
    float[] rates = new float[satellites.length];
    float[] rawRates = new float[satellites.length];
    float[] own = new float[satellites.length];
    int size = 0;
    rotis.clear();
    lasting.clear();
    int rough = 0;
    BitSet irregular = new BitSet();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (epoch.satellite(slot).system() != GnssSystem.SBAS) {
        TecTrack track = tracks.get(epoch.satellite(slot));
        track.sample(epoch, slot, continuity, seconds);
        satellites[size] = epoch.satellite(slot).index();
        rates[size] = (float) track.rateTecuPerMinute();
        rawRates[size] = (float) track.rawRateTecuPerMinute();
        own[size] = (float) track.rotiTecuPerMinute();
        irregular.set(satellites[size], !(own[size] < DISTURBED_TECU_PER_MINUTE));
        double lastingRoti = track.lastingRotiTecuPerMinute();
        rough += lastingRoti >= DISTURBED_TECU_PER_MINUTE ? 1 : 0;
        lasting.add(lastingRoti);
        rotis.add(own[size++]);
      }
    }
    tracks.removeIf(TecTrack::endRound);
    boolean known = rotis.size() >= FEWEST_SATELLITES && rotis.median() <= HIGHEST_TECU_PER_MINUTE;
    double roti = known ? rotis.median() : Double.NaN;
    disturbed.update(
        roti >= DISTURBED_TECU_PER_MINUTE && lasting.median() >= LASTING_TECU_PER_MINUTE,
        !(roti >= QUIET_TECU_PER_MINUTE),
        roti,
        SAMPLE_SECONDS);
    if (!disturbed.isRaised() && rough < FEWEST_IRREGULAR) {
      irregular.clear();
    }
    latest =
        new TecRates(
            Arrays.copyOf(satellites, size),
            rates,
            rawRates,
            own,
            roti,
            disturbed.isRaised(),
            irregular);
  }

  @Override
  public void transfer(State state) {
    if (state.version() >= 2) {
      tracks.transfer(state);
      disturbed.transfer(state);
      sampled = state.of(sampled);
      latest = TecRates.transfer(state, latest);
    }
  }
}
