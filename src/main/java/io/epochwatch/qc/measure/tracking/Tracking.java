package io.epochwatch.qc.measure.tracking;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.measure.result.Interruption;
import io.epochwatch.qc.measure.result.Schedule;
import io.epochwatch.qc.measure.result.TrackingRows;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which signals each satellite has delivered to a station in the last three days, and
 * finds the phases that resume after an {@link Interruption}. {@link Completeness} uses the
 * remembered signals to know which observations to expect.
 */
public final class Tracking implements State.Part {
  /** A signal that a satellite has not delivered for this long is no longer expected of it. */
  private static final int MEMORY_HOURS = 3 * 24;

  private static final class SignalTrack implements State.Part {
    /** The number of the last epoch with its phase; zero for a signal that has only had a code. */
    long phaseEpoch;

    /**
     * When the signal was last seen, in whole hours of GPS time, which keeps the snapshot small.
     */
    int seenHour;

    @Override
    public void transfer(State state) {
      phaseEpoch = state.of(phaseEpoch);
      seenHour = state.of(seenHour);
    }
  }

  private static final class SatelliteTrack implements State.Part {
    final SignalMap<SignalTrack> signals = new SignalMap<>(SignalTrack::new);
    long epoch;

    @Override
    public void transfer(State state) {
      signals.transfer(state);
      epoch = state.of(epoch);
    }
  }

  private final SatelliteMap<SatelliteTrack> satellites = new SatelliteMap<>(SatelliteTrack::new);

  /** The signals that have come with a phase, from any satellite. */
  private BitSet carriers = new BitSet();

  private long epochNumber;
  private int hour;

  /** By system: the number of the last epoch at which it was due. */
  private final long[] dueEpoch = new long[GnssSystem.ALL.size()];

  public TrackingRows update(Epoch epoch, Schedule schedule, boolean afterGap) {
    epochNumber++;
    hour = hourOf(epoch.time().nanos());
    TrackingRows rows = new TrackingRows(epoch.rowCount());
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      SatelliteTrack satellite = satellites.get(epoch.satellite(slot));
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        Signal signal = epoch.signal(row);
        if (epoch.hasPhase(row)) {
          SignalTrack track = seen(satellite, signal);
          rows.observe(
              row, interruption(satellite, track, dueEpoch[signal.system().ordinal()], afterGap));
          track.phaseEpoch = epochNumber;
          carriers.set(signal.index());
        } else if (epoch.hasCode(row) && !carriers.get(signal.index())) {
          seen(satellite, signal);
          rows.observe(row, null);
        }
      }
      satellite.epoch = epochNumber;
    }
    for (GnssSystem system : GnssSystem.ALL) {
      if (schedule.isScheduled(system)) {
        dueEpoch[system.ordinal()] = epochNumber;
      }
    }
    return rows;
  }

  /** Passes each signal that the satellite is known to send, and says whether there was one. */
  boolean forEachSignalOf(Satellite satellite, Consumer<Signal> action) {
    SatelliteTrack track = satellites.find(satellite);
    boolean any = false;
    for (int position = 0; track != null && position < track.signals.size(); position++) {
      if (hour - track.signals.valueAt(position).seenHour <= MEMORY_HOURS) {
        action.accept(track.signals.signalAt(position));
        any = true;
      }
    }
    return any;
  }

  private SignalTrack seen(SatelliteTrack satellite, Signal signal) {
    SignalTrack track = satellite.signals.get(signal);
    track.seenHour = hour;
    return track;
  }

  private static @Nullable Interruption interruption(
      SatelliteTrack satellite, SignalTrack signal, long epochBefore, boolean afterGap) {
    if (satellite.epoch != epochBefore) {
      return Interruption.SATELLITE;
    }
    if (signal.phaseEpoch != epochBefore) {
      return Interruption.SIGNAL;
    }
    return afterGap ? Interruption.EPOCH : null;
  }

  private static int hourOf(long nanos) {
    return (int) (nanos / (3600 * GpsTime.NANOS_PER_SECOND));
  }

  @Override
  public void transfer(State state) {
    satellites.transfer(state);
    carriers = state.of(carriers);
    epochNumber = state.of(epochNumber);
    hour = state.of(hour);
    if (state.version() >= 2) {
      state.fill(dueEpoch);
    } else {
      Arrays.fill(dueEpoch, epochNumber);
    }
  }
}
