package io.epochwatch.qc.measure.tracking;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.timing.SystemRates;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.Tally;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/**
 * Counts the observations that should have come: from each healthy satellite above the horizon and
 * above the mask, the signals that it has delivered to this station before. A satellite never seen
 * owes only its system's open signal, and nothing if the station does not track that system. A
 * system that is sent less often than the others owes only at its own epochs.
 */
public final class Completeness implements State.Part {
  /** How often the elevations of satellites that are not observed are renewed. */
  private static final long SURVEY_NANOS = 60 * GpsTime.NANOS_PER_SECOND;

  /** The sky during a gap is sampled at most this often. */
  private static final int SAMPLES_PER_GAP = 100;

  private BitSet aboveHorizon = new BitSet();
  private BitSet aboveMask = new BitSet();
  private BitSet openSignals = new BitSet();
  private long surveyPeriod;

  /** By system: the epochs that are being owed. */
  private final long[] owed = new long[GnssSystem.ALL.size()];

  /** Adds what was expected at an epoch. */
  public void expect(
      CheckedEpoch checked,
      Tracking tracking,
      SatelliteGeometry geometry,
      double maskDegrees,
      Tally tally) {
    Epoch epoch = checked.epoch();
    long period = epoch.time().nanos() / SURVEY_NANOS;
    if (period != surveyPeriod) {
      surveyPeriod = period;
      findOpenSignals(tracking);
      setInView(geometry.unobserved(), maskDegrees);
    }
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      place(epoch.satellite(slot), checked.judgedElevationDegrees(slot), maskDegrees);
    }
    for (GnssSystem system : GnssSystem.ALL) {
      owed[system.ordinal()] = checked.schedule().isOwed(system) ? 1 : 0;
    }
    owe(tracking, tally);
  }

  /**
   * Adds what was expected during a gap, and returns the number of those signals above the mask.
   */
  public long expect(
      Gap gap,
      SystemRates rates,
      Tracking tracking,
      SatelliteGeometry geometry,
      double maskDegrees,
      Tally tally) {
    long samples =
        Math.min(gap.missedEpochs(), Math.min(SAMPLES_PER_GAP, 1 + (long) gap.seconds() / 60));
    long expected = 0;
    for (long sample = 0; sample < samples; sample++) {
      for (GnssSystem system : GnssSystem.ALL) {
        long missed = Math.round((double) gap.missedEpochs() / rates.every(system));
        owed[system.ordinal()] = missed * (sample + 1) / samples - missed * sample / samples;
      }
      GpsTime time = gap.time().plusSeconds(gap.seconds() * ((sample + 0.5) / samples - 1));
      setInView(geometry.inView(time), maskDegrees);
      expected += owe(tracking, tally);
    }
    surveyPeriod = 0;
    return expected;
  }

  private void setInView(List<Direction> directions, double maskDegrees) {
    aboveHorizon.clear();
    aboveMask.clear();
    for (Direction direction : directions) {
      place(direction.satellite(), direction.elevationDegrees(), maskDegrees);
    }
  }

  private void place(Satellite satellite, double elevationDegrees, double maskDegrees) {
    aboveHorizon.set(satellite.index(), elevationDegrees >= 0);
    aboveMask.set(satellite.index(), elevationDegrees >= maskDegrees);
  }

  /** Returns the number of signals above the mask that it added. */
  private long owe(Tracking tracking, Tally tally) {
    long[] added = {0};
    Consumer<Signal> high =
        signal -> {
          tally.signal(signal).expect(owed(signal), owed(signal));
          added[0] += owed(signal);
        };
    Consumer<Signal> low = signal -> tally.signal(signal).expect(owed(signal), 0);
    for (int index = aboveHorizon.nextSetBit(0);
        index >= 0;
        index = aboveHorizon.nextSetBit(index + 1)) {
      Satellite satellite = Satellite.ofIndex(index);
      Consumer<Signal> expect = aboveMask.get(index) ? high : low;
      if (!tracking.forEachSignalOf(satellite, expect)) {
        for (int open = openSignals.nextSetBit(0);
            open >= 0;
            open = openSignals.nextSetBit(open + 1)) {
          if (Signal.ofIndex(open).system() == satellite.system()) {
            expect.accept(Signal.ofIndex(open));
          }
        }
      }
    }
    return added[0];
  }

  private long owed(Signal signal) {
    return owed[signal.system().ordinal()];
  }

  /**
   * Per system, the signal that most satellites deliver on the band that all of them send. SBAS has
   * none, since a receiver is set to follow only some of those satellites.
   */
  private void findOpenSignals(Tracking tracking) {
    openSignals.clear();
    for (GnssSystem system : GnssSystem.ALL) {
      int band = system == GnssSystem.BEIDOU ? 2 : system == GnssSystem.NAVIC ? 5 : 1;
      int[] votes = new int['Z' + 1];
      Consumer<Signal> vote = signal -> votes[signal.attribute()] += signal.band() == band ? 1 : 0;
      for (int number = 1; number <= Satellite.MAX_NUMBER && system != GnssSystem.SBAS; number++) {
        tracking.forEachSignalOf(Satellite.of(system, number), vote);
      }
      char best = 0;
      for (char attribute = 'A'; attribute <= 'Z'; attribute++) {
        best = votes[attribute] > votes[best] ? attribute : best;
      }
      Signal open = Signal.find(system, band, best);
      if (open != null) {
        openSignals.set(open.index());
      }
    }
  }

  @Override
  public void transfer(State state) {
    aboveHorizon = state.of(aboveHorizon);
    aboveMask = state.of(aboveMask);
    openSignals = state.of(openSignals);
    surveyPeriod = state.of(surveyPeriod);
  }
}
