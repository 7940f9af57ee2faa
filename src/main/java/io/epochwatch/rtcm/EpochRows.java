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
  private final int[] channels = new int[Satellite.MAX_NUMBER + 1];

  /**
   * By system: it has given a lock time. Some encoders always send zero, which then says nothing.
   */
  private final boolean[] timesLock = new boolean[GnssSystem.ALL.size()];

  private long serial;
  private long timeMillis;
  private boolean lacksChannel;

  EpochRows() {
    Arrays.fill(tracks, NO_TRACKS);
    Arrays.fill(channels, Signal.NO_CHANNEL);
  }

  void learnChannel(Satellite glonass, int channel) {
    channels[glonass.number()] = channel;
    builder.channel(glonass, channel);
  }

  /** Whether the last epoch had a GLONASS phase that could not be given in cycles. */
  boolean lacksChannel() {
    return lacksChannel;
  }

  void begin(long epochMillis) {
    serial++;
    timeMillis = epochMillis;
    lacksChannel = false;
  }

  Epoch build(long arrivalMillis) {
    return builder.build(Millis.toTime(timeMillis), arrivalMillis);
  }

  /** Whether the epoch already has a signal of this satellite on this band. */
  boolean hasBand(Satellite satellite, int band) {
    for (SignalTrack track : tracks[satellite.index()]) {
      if (track.isClaimed(serial) && track.signal().band() == band) {
        return true;
      }
    }
    return false;
  }

  /** Adds a signal that is tracked, but whose ranges are known only modulo a millisecond. */
  void addWithoutValues(Satellite satellite, Signal signal) {
    if (track(satellite, signal).claim(serial)) {
      builder.add(satellite, signal, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0);
    }
  }

  /** Adds a signal unless the epoch has it already. */
  void add(Satellite satellite, Signal signal, Cell cell) {
    SignalTrack track = track(satellite, signal);
    if (cell.isBlank() || !track.claim(serial)) {
      return;
    }
    double wavelengthMeters = signal.wavelengthMeters(channels[satellite.number()]);
    double phaseCycles = Double.NaN;
    int flags = 0;
    if (Double.isNaN(wavelengthMeters)) {
      lacksChannel = true;
    } else if (!Double.isNaN(cell.phaseMeters)) {
      int system = signal.system().ordinal();
      timesLock[system] |= cell.lockIndicator > 0;
      boolean lost =
          timesLock[system] && track.lostLock(cell.lockScale, cell.lockIndicator, timeMillis);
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
