package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rtcm.frame.Millis;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns cells into the rows of an epoch: each signal once, phases in cycles, lock as a flag. */
public final class EpochRows {
  private static final SignalHistory[] NO_TRACKS = new SignalHistory[0];

  private final EpochBuilder builder = new EpochBuilder();
  private final SignalHistory[][] tracks = new SignalHistory[Satellite.COUNT][];
  private final FormatOverlap overlap = new FormatOverlap();
  private final int[] channels = new int[Satellite.MAX_NUMBER + 1];

  private final LockCounter[] lockCounters = new LockCounter[GnssSystem.ALL.size()];

  private final Set<GnssSystem> richerSystems = EnumSet.noneOf(GnssSystem.class);
  private long serial;
  private int bestRichness;
  private int richness;
  private long timeMillis;
  private boolean lacksChannel;

  public EpochRows() {
    Arrays.fill(tracks, NO_TRACKS);
    Arrays.setAll(lockCounters, system -> new LockCounter());
    Arrays.fill(channels, Signal.NO_CHANNEL);
  }

  public void learnChannel(Satellite glonass, int channel) {
    channels[glonass.number()] = channel;
    builder.channel(glonass, channel);
  }

  public void assumeChannel(Satellite glonass, int channel) {
    if (glonass.system() == GnssSystem.GLONASS && channels[glonass.number()] == Signal.NO_CHANNEL) {
      learnChannel(glonass, channel);
    }
  }

  /** Whether the last epoch had a GLONASS phase that could not be given in cycles. */
  public boolean lacksChannel() {
    return lacksChannel;
  }

  public void begin(long epochMillis) {
    serial++;
    bestRichness = 0;
    richerSystems.clear();
    timeMillis = epochMillis;
    lacksChannel = false;
  }

  /** Announces the next message; they come in order of falling richness. */
  public void beginMessage(ObservationFrame message) {
    richness = message.richness();
    bestRichness = Math.max(bestRichness, richness);
    if (richness == bestRichness && !message.empty()) {
      richerSystems.add(message.system());
    }
  }

  public Epoch build(long arrivalMillis) {
    return builder.build(Millis.toTime(timeMillis), arrivalMillis);
  }

  /** Adds a signal that is tracked, but whose ranges are known only modulo a millisecond. */
  void addWithoutValues(Satellite satellite, Signal signal) {
    if (track(satellite, signal).claim(serial, Double.NaN)) {
      builder.add(satellite, signal, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0);
    }
  }

  /** Adds a signal unless a richer message has given it, or keeps another clock. */
  void add(Satellite satellite, Signal signal, Cell cell) {
    if (cell.isBlank() || (richness < bestRichness && !fillsIn(satellite, signal, cell))) {
      return;
    }
    SignalHistory track = track(satellite, signal);
    if (track.claim(serial, cell.codeMeters)) {
      addRow(satellite, track, cell);
    }
  }

  private boolean fillsIn(Satellite satellite, Signal signal, Cell cell) {
    // Legacy messages name a signal less exactly, so they leave its whole band to an MSM.
    SignalHistory richer =
        cell.isLegacy() ? givenOnBand(satellite, signal.band()) : track(satellite, signal);
    if (richer != null && richer.isClaimed(serial)) {
      overlap.compare(
          satellite.system(), richness, cell.codeMeters - richer.codeMeters(), timeMillis);
      if (cell.isLegacy() && richer.signal() == signal && richer.hasPhaseAt(timeMillis)) {
        richer.tie().align(cell, signal.frequencyHz(channels[satellite.number()]));
      }
      return false;
    }
    // In the first epoch, the satellites that show a disagreement may be yet to come.
    boolean untried = serial == 1 && richerSystems.contains(satellite.system());
    return !untried && overlap.mayFillIn(satellite.system(), richness, timeMillis);
  }

  private @Nullable SignalHistory givenOnBand(Satellite satellite, int band) {
    for (SignalHistory track : tracks[satellite.index()]) {
      if (track.isClaimed(serial) && track.signal().band() == band) {
        return track;
      }
    }
    return null;
  }

  private void addRow(Satellite satellite, SignalHistory track, Cell cell) {
    Signal signal = track.signal();
    double frequencyHz = signal.frequencyHz(channels[satellite.number()]);
    double phaseCycles = Double.NaN;
    int flags = 0;
    if (Double.isNaN(frequencyHz)) {
      lacksChannel = true;
    } else if (!Double.isNaN(cell.phaseMeters)) {
      LockCounter counter = lockCounters[signal.system().ordinal()];
      boolean lost =
          track.noteLock(cell, timeMillis, counter) || track.tie().breaks(cell, frequencyHz);
      phaseCycles = toThousandths(track.tie().follow(cell, frequencyHz, lost));
      flags = (lost ? Epoch.LOSS_OF_LOCK : 0) | (cell.halfCycle ? Epoch.HALF_CYCLE : 0);
    }
    // Single precision is as fine as the field, and gives the same last digit as RTKLIB.
    float dopplerHz = (float) (-cell.rateMetersPerSecond * frequencyHz / Physics.SPEED_OF_LIGHT);
    builder.add(
        satellite,
        signal,
        toThousandths(cell.codeMeters),
        phaseCycles,
        dopplerHz,
        cell.cn0DbHz,
        flags);
  }

  /** Rounds the fraction alone: scaling a value this large would misround a few in a million. */
  private static double toThousandths(double value) {
    double whole = Math.floor(value);
    return whole + Math.rint((value - whole) * 1000) * 0.001;
  }

  private SignalHistory track(Satellite satellite, Signal signal) {
    SignalHistory[] known = tracks[satellite.index()];
    for (SignalHistory track : known) {
      if (track.signal() == signal) {
        return track;
      }
    }
    SignalHistory[] grown = Arrays.copyOf(known, known.length + 1);
    grown[known.length] = new SignalHistory(signal);
    tracks[satellite.index()] = grown;
    return grown[known.length];
  }
}
