package io.epochwatch.qc.ionosphere;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.checked.Continuity;
import io.epochwatch.qc.checked.TecRates;
import io.epochwatch.qc.health.symptom.Readings;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * Measures ROTI, the standard deviation of the rate of TEC over five minutes. The phases are
 * sampled at each half minute of GPS time, so the figure is the same at any faster rate.
 */
public final class Ionosphere implements State.Part {
  private static final double SAMPLE_SECONDS = 30;

  /** Over a longer step the irregularities average out. */
  private static final double LONGEST_STEP_SECONDS = 61;

  private static final int FEWEST_SATELLITES = 4;

  private final SatelliteMap<TecTrack> tracks = new SatelliteMap<>(TecTrack[]::new, TecTrack::new);
  private final Readings rotis = new Readings();
  private GpsTime sampled = new GpsTime(0);
  private TecRates latest = TecRates.UNKNOWN;

  public TecRates update(Epoch epoch, Continuity continuity) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        TecTrack track = continuity.startsArc(row) ? tracks.find(epoch.satellite(slot)) : null;
        if (track != null) {
          track.broke(epoch.signal(row));
        }
      }
    }
    if (halfMinute(epoch.time()) != halfMinute(sampled)) {
      sample(epoch, continuity);
    }
    return latest;
  }

  private static long halfMinute(GpsTime time) {
    return time.plusSeconds(GpsTime.TAG_TOLERANCE_SECONDS).nanos()
        / (long) (SAMPLE_SECONDS * GpsTime.NANOS_PER_SECOND);
  }

  private void sample(Epoch epoch, Continuity continuity) {
    double seconds = epoch.time().secondsSince(sampled);
    sampled = epoch.time();
    if (seconds < 0 || seconds > LONGEST_STEP_SECONDS) {
      tracks.removeIf(track -> true);
    }
    int[] satellites = new int[epoch.satelliteCount()];
    float[] rates = new float[satellites.length];
    float[] own = new float[satellites.length];
    int size = 0;
    rotis.clear();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (epoch.satellite(slot).system() != GnssSystem.SBAS) {
        TecTrack track = tracks.get(epoch.satellite(slot));
        track.sample(epoch, slot, continuity, seconds);
        satellites[size] = epoch.satellite(slot).index();
        rates[size] = (float) track.rateTecuPerMinute();
        own[size] = (float) track.rotiTecuPerMinute();
        rotis.add(own[size++]);
      }
    }
    tracks.removeIf(TecTrack::endRound);
    latest =
        new TecRates(
            Arrays.copyOf(satellites, size),
            rates,
            own,
            rotis.size() >= FEWEST_SATELLITES ? rotis.median() : Double.NaN,
            false);
  }

  @Override
  public void transfer(State state) {
    if (state.version() >= 2) {
      tracks.transfer(state);
      sampled = state.of(sampled);
      latest = TecRates.transfer(state, latest);
    }
  }
}
