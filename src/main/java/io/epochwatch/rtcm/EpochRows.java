package io.epochwatch.rtcm;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.Arrays;

/** Turns cells into the rows of an epoch: each signal once, phases in cycles, lock as a flag. */
final class EpochRows {
  private static final SignalTrack[] NO_TRACKS = new SignalTrack[0];

  private final EpochBuilder builder = new EpochBuilder();
  private final SignalTrack[][] tracks = new SignalTrack[Satellite.COUNT][];
  private final LegacyOverlap overlap = new LegacyOverlap();
  private final int[] channels = new int[Satellite.MAX_NUMBER + 1];

  private final LockCounter[] lockCounters = new LockCounter[GnssSystem.ALL.size()];

  private long serial;
  private boolean hasMsm;
  private long timeMillis;
  private boolean lacksChannel;

  EpochRows() {
    Arrays.fill(tracks, NO_TRACKS);
    Arrays.setAll(lockCounters, system -> new LockCounter());
    Arrays.fill(channels, Signal.NO_CHANNEL);
  }

  void learnChannel(Satellite glonass, int channel) {
    channels[glonass.number()] = channel;
    builder.channel(glonass, channel);
  }

  void assumeChannel(Satellite glonass, int channel) {
    if (glonass.system() == GnssSystem.GLONASS && channels[glonass.number()] == Signal.NO_CHANNEL) {
      learnChannel(glonass, channel);
    }
  }

  /** Whether the last epoch had a GLONASS phase that could not be given in cycles. */
  boolean lacksChannel() {
    return lacksChannel;
  }

  void begin(long epochMillis) {
    serial++;
    hasMsm = false;
    timeMillis = epochMillis;
    lacksChannel = false;
  }

  Epoch build(long arrivalMillis) {
    return builder.build(Millis.toTime(timeMillis), arrivalMillis);
  }

  /**
   * Whether a legacy message may add this band. One that an MSM gave is left to it, since legacy
   * messages name the same signal less exactly.
   */
  boolean admitsLegacy(Satellite satellite, int band, double codeMeters) {
    for (SignalTrack track : tracks[satellite.index()]) {
      if (track.isClaimed(serial) && track.signal().band() == band) {
        overlap.compare(satellite.system(), codeMeters - track.msmCodeMeters(), timeMillis);
        return false;
      }
    }
    return !hasMsm || overlap.mayFillIn(satellite.system(), timeMillis);
  }

  /** Adds a signal that is tracked, but whose ranges are known only modulo a millisecond. */
  void addWithoutValues(Satellite satellite, Signal signal) {
    if (track(satellite, signal).claim(serial, Double.NaN)) {
      builder.add(satellite, signal, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0);
    }
  }

  /** Adds a signal unless the epoch has it already. */
  void add(Satellite satellite, Signal signal, Cell cell) {
    SignalTrack track = track(satellite, signal);
    boolean msm = cell.lockScale != LockScale.LEGACY;
    if (cell.isBlank() || !track.claim(serial, msm ? cell.codeMeters : Double.NaN)) {
      return;
    }
    hasMsm |= msm;
    double wavelengthMeters = signal.wavelengthMeters(channels[satellite.number()]);
    double phaseCycles = Double.NaN;
    int flags = 0;
    if (Double.isNaN(wavelengthMeters)) {
      lacksChannel = true;
    } else if (!Double.isNaN(cell.phaseMeters)) {
      boolean lost = track.lostLock(cell, timeMillis, lockCounters[signal.system().ordinal()]);
      phaseCycles = track.follow(cell, wavelengthMeters, timeMillis, lost);
      flags = (lost ? Epoch.LOSS_OF_LOCK : 0) | (cell.halfCycle ? Epoch.HALF_CYCLE : 0);
    }
    // Single precision is finer than the field, and gives the same last digit as RTKLIB.
    float dopplerHz = (float) (-cell.rateMetersPerSecond / wavelengthMeters);
    builder.add(satellite, signal, cell.codeMeters, phaseCycles, dopplerHz, cell.cn0DbHz, flags);
  }

  private SignalTrack track(Satellite satellite, Signal signal) {
    SignalTrack[] known = tracks[satellite.index()];
    for (SignalTrack track : known) {
      if (track.signal() == signal) {
        return track;
      }
    }
    SignalTrack[] grown = Arrays.copyOf(known, known.length + 1);
    grown[known.length] = new SignalTrack(signal);
    tracks[satellite.index()] = grown;
    return grown[known.length];
  }
}
