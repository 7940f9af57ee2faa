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

/**
 * Builds an {@link Epoch} from the signals that the MSM and legacy decoders read. It keeps each
 * signal once if several messages carry it, converts phase from metres to cycles and range rate to
 * Doppler, and turns lock times into loss-of-lock flags. It also remembers the GLONASS frequency
 * channels, which those conversions need.
 */
public final class ObservationCollector {
  private static final SignalHistory[] NO_HISTORIES = new SignalHistory[0];

  /** More phases than one satellite has, which alone may well lose lock at every epoch. */
  private static final int MANY_PHASES = 6;

  private final EpochBuilder builder = new EpochBuilder();
  private final SignalHistory[][] histories = new SignalHistory[Satellite.COUNT][];
  private final FormatOverlap overlap = new FormatOverlap();
  private final int[] channels = new int[Satellite.MAX_NUMBER + 1];

  private final LossOfLockDetector[] lockDetectors = new LossOfLockDetector[GnssSystem.ALL.size()];

  private final Set<GnssSystem> richerSystems = EnumSet.noneOf(GnssSystem.class);
  private long epochNumber;
  private int bestRichness;
  private int richness;
  private long timeMillis;
  private boolean lacksChannel;
  private int zeroLockSystems;

  public ObservationCollector() {
    Arrays.fill(histories, NO_HISTORIES);
    Arrays.setAll(lockDetectors, system -> new LossOfLockDetector());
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
    epochNumber++;
    bestRichness = 0;
    richerSystems.clear();
    timeMillis = epochMillis;
    lacksChannel = false;
  }

  /** Starts the next message. An epoch's messages must come in order of falling richness. */
  public void beginMessage(ObservationFrame message) {
    richness = message.richness();
    bestRichness = Math.max(bestRichness, richness);
    if (richness == bestRichness && !message.empty()) {
      richerSystems.add(message.system());
    }
  }

  /** The systems whose lock times stay at zero, as bits by ordinal. */
  public int zeroLockSystems() {
    return zeroLockSystems;
  }

  public Epoch build(long arrivalMillis) {
    int zeroPhases = 0;
    for (LossOfLockDetector detector : lockDetectors) {
      zeroPhases += detector.zeroPhases();
    }
    zeroLockSystems = 0;
    for (int system = 0; system < lockDetectors.length; system++) {
      zeroLockSystems |=
          lockDetectors[system].endEpoch(zeroPhases >= MANY_PHASES) ? 1 << system : 0;
    }
    return builder.build(Millis.toTime(timeMillis), arrivalMillis);
  }

  /** Adds a signal that is tracked, but whose ranges are known only modulo a millisecond. */
  void addWithoutValues(Satellite satellite, Signal signal) {
    if (history(satellite, signal).claim(epochNumber, Double.NaN)) {
      builder.add(satellite, signal, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0);
    }
  }

  /**
   * Adds a signal, unless a richer message has already supplied it or uses a different receiver
   * clock (see {@link FormatOverlap}).
   */
  void add(Satellite satellite, Signal signal, Cell cell) {
    if (cell.isBlank() || (richness < bestRichness && !fillsIn(satellite, signal, cell))) {
      return;
    }
    SignalHistory history = history(satellite, signal);
    if (history.claim(epochNumber, cell.codeMeters)) {
      addRow(satellite, history, cell);
    }
  }

  private boolean fillsIn(Satellite satellite, Signal signal, Cell cell) {
    // Legacy messages identify a signal less exactly, so any MSM signal on the band replaces it.
    SignalHistory richer =
        cell.isLegacy() ? givenOnBand(satellite, signal.band()) : history(satellite, signal);
    if (richer != null && richer.isClaimed(epochNumber)) {
      overlap.compare(
          satellite.system(), richness, cell.codeMeters - richer.codeMeters(), timeMillis);
      if (cell.isLegacy() && richer.signal() == signal && richer.hasPhaseAt(timeMillis)) {
        richer.unwrapper().align(cell, signal.frequencyHz(channels[satellite.number()]));
      }
      return false;
    }
    // In the first epoch the formats may not have been compared yet, so do not mix them.
    boolean untried = epochNumber == 1 && richerSystems.contains(satellite.system());
    return !untried && overlap.mayFillIn(satellite.system(), richness, timeMillis);
  }

  private @Nullable SignalHistory givenOnBand(Satellite satellite, int band) {
    for (SignalHistory history : histories[satellite.index()]) {
      if (history.isClaimed(epochNumber) && history.signal().band() == band) {
        return history;
      }
    }
    return null;
  }

  private void addRow(Satellite satellite, SignalHistory history, Cell cell) {
    Signal signal = history.signal();
    double frequencyHz = signal.frequencyHz(channels[satellite.number()]);
    double phaseCycles = Double.NaN;
    int flags = 0;
    if (Double.isNaN(frequencyHz)) {
      lacksChannel = true;
    } else if (!Double.isNaN(cell.phaseMeters)) {
      LossOfLockDetector lockDetector = lockDetectors[signal.system().ordinal()];
      lockDetector.count(cell);
      boolean lost =
          history.noteLock(cell, timeMillis, lockDetector)
              || history.unwrapper().isDiscontinuous(cell, frequencyHz);
      phaseCycles = toThousandths(history.unwrapper().unwrap(cell, frequencyHz, lost));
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

  private SignalHistory history(Satellite satellite, Signal signal) {
    SignalHistory[] known = histories[satellite.index()];
    for (SignalHistory history : known) {
      if (history.signal() == signal) {
        return history;
      }
    }
    SignalHistory[] grown = Arrays.copyOf(known, known.length + 1);
    grown[known.length] = new SignalHistory(signal);
    histories[satellite.index()] = grown;
    return grown[known.length];
  }
}
