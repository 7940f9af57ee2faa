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
 * Counts the observations that a station should have delivered, which are the denominator of its
 * completeness. The counts are made both above the horizon and above the elevation mask.
 *
 * <ul>
 *   <li>A healthy satellite is expected to deliver the signals that this station has had from it.
 *   <li>A satellite never seen is expected to deliver only its system's open signal, and nothing if
 *       the station does not track that system.
 *   <li>A system that is sent less often than the others is expected only at its own epochs.
 * </ul>
 */
public final class Completeness implements State.Part {
  /** How often the elevations of satellites that are not observed are renewed. */
  private static final long REFRESH_NANOS = 60 * GpsTime.NANOS_PER_SECOND;

  /** The sky during a gap is sampled at most this often. */
  private static final int SAMPLES_PER_GAP = 100;

  private BitSet aboveHorizon = new BitSet();
  private BitSet aboveMask = new BitSet();
  private BitSet openSignals = new BitSet();
  private long refreshPeriod;

  /** By system: the number of epochs that {@link #addExpected} counts. */
  private final long[] expectedEpochs = new long[GnssSystem.ALL.size()];

  /** Adds what was expected at an epoch. */
  public void expect(
      CheckedEpoch checked,
      Tracking tracking,
      SatelliteGeometry geometry,
      double maskDegrees,
      Tally tally) {
    Epoch epoch = checked.epoch();
    long period = epoch.time().nanos() / REFRESH_NANOS;
    if (period != refreshPeriod) {
      refreshPeriod = period;
      findOpenSignals(tracking);
      setInView(geometry.unobserved(), maskDegrees);
    }
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      setElevation(epoch.satellite(slot), checked.judgedElevationDegrees(slot), maskDegrees);
    }
    for (GnssSystem system : GnssSystem.ALL) {
      expectedEpochs[system.ordinal()] = checked.schedule().isScheduled(system) ? 1 : 0;
    }
    addExpected(tracking, tally);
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
        expectedEpochs[system.ordinal()] =
            missed * (sample + 1) / samples - missed * sample / samples;
      }
      GpsTime time = gap.time().plusSeconds(gap.seconds() * ((sample + 0.5) / samples - 1));
      setInView(geometry.inView(time), maskDegrees);
      expected += addExpected(tracking, tally);
    }
    refreshPeriod = 0;
    return expected;
  }

  private void setInView(List<Direction> directions, double maskDegrees) {
    aboveHorizon.clear();
    aboveMask.clear();
    for (Direction direction : directions) {
      setElevation(direction.satellite(), direction.elevationDegrees(), maskDegrees);
    }
  }

  private void setElevation(Satellite satellite, double elevationDegrees, double maskDegrees) {
    aboveHorizon.set(satellite.index(), elevationDegrees >= 0);
    aboveMask.set(satellite.index(), elevationDegrees >= maskDegrees);
  }

  /** Returns the number of signals above the mask that it added. */
  private long addExpected(Tracking tracking, Tally tally) {
    long[] added = {0};
    Consumer<Signal> high =
        signal -> {
          tally.signal(signal).expect(expectedEpochs(signal), expectedEpochs(signal));
          added[0] += expectedEpochs(signal);
        };
    Consumer<Signal> low = signal -> tally.signal(signal).expect(expectedEpochs(signal), 0);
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

  private long expectedEpochs(Signal signal) {
    return expectedEpochs[signal.system().ordinal()];
  }

  /**
   * Finds each system's open signal: the most common one on the band that all its satellites
   * transmit. SBAS gets none, since a receiver is set to track only some of those satellites.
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
    refreshPeriod = state.of(refreshPeriod);
  }
}
