package io.epochwatch.input.filter;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import java.util.BitSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Applies the options {@code --interval} and {@code --systems}: it keeps the epochs at multiples of
 * the interval, and the satellites of the chosen systems. A loss-of-lock flag in a dropped epoch is
 * moved to that signal's next kept phase, so that no cycle slip is hidden.
 */
public final class Decimator implements Consumer<StationRecord> {
  private static final long FIRST_TOLERANCE_NANOS = 25_000_000;
  private static final long MAX_TOLERANCE_NANOS = GpsTime.NANOS_PER_SECOND / 2;

  private final Consumer<StationRecord> out;
  private final long intervalNanos;
  private final Set<GnssSystem> systems;
  private final EpochBuilder builder = new EpochBuilder();
  private final BitSet lostLock = new BitSet();
  private @Nullable GpsTime previous;
  private long shortestStepNanos = Long.MAX_VALUE;
  private long lastTick = Long.MIN_VALUE;
  private long keptEpochs;
  private long droppedEpochs;
  private long droppedSatellites;

  public Decimator(ObservationFilter filter, Consumer<StationRecord> out) {
    this.out = out;
    intervalNanos = Math.round(filter.intervalSeconds() * 1e9);
    systems = filter.systems();
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      thin(epoch);
    } else if (!(record instanceof Ephemeris ephemeris)
        || systems.contains(ephemeris.satellite().system())) {
      out.accept(record);
    }
  }

  private void thin(Epoch epoch) {
    if (intervalNanos > 0 && !isOnInterval(epoch.time())) {
      droppedEpochs++;
      rememberLostLock(epoch);
      return;
    }
    keptEpochs++;
    boolean whole = lostLock.isEmpty() && systems.size() == GnssSystem.ALL.size();
    out.accept(whole ? epoch : rebuilt(epoch));
  }

  /**
   * Whether this epoch is the one to keep for a multiple of the interval. The tolerance is about
   * half of the data's own step, because tags such as x.996 s or x.443 s are never exact multiples.
   */
  private boolean isOnInterval(GpsTime time) {
    if (previous != null && time.isAfter(previous)) {
      shortestStepNanos = Math.min(shortestStepNanos, time.nanos() - previous.nanos());
    }
    long toleranceNanos =
        previous == null
            ? FIRST_TOLERANCE_NANOS
            : Math.min(MAX_TOLERANCE_NANOS, shortestStepNanos / 2 + shortestStepNanos / 100);
    previous = time;
    long tick = Math.floorDiv(time.nanos() + intervalNanos / 2, intervalNanos);
    if (tick == lastTick || Math.abs(time.nanos() - tick * intervalNanos) > toleranceNanos) {
      return false;
    }
    lastTick = tick;
    return true;
  }

  private void rememberLostLock(Epoch epoch) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        if (epoch.lostLock(row)) {
          lostLock.set(key(epoch, slot, row));
        }
      }
    }
  }

  private Epoch rebuilt(Epoch epoch) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (!systems.contains(epoch.satellite(slot).system())) {
        droppedSatellites++;
        continue;
      }
      builder.channel(epoch.satellite(slot), epoch.channel(slot));
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        boolean lost = epoch.hasPhase(row) && lostLock.get(key(epoch, slot, row));
        if (lost) {
          lostLock.clear(key(epoch, slot, row));
        }
        builder.add(
            epoch.satellite(slot),
            epoch.signal(row),
            epoch.codeMeters(row),
            epoch.phaseCycles(row),
            epoch.dopplerHz(row),
            epoch.cn0DbHz(row),
            epoch.flags(row) | (lost ? Epoch.LOSS_OF_LOCK : 0));
      }
    }
    return builder.build(epoch.time(), epoch.arrivalMillis());
  }

  private static int key(Epoch epoch, int slot, int row) {
    return epoch.satellite(slot).index() * Signal.COUNT + epoch.signal(row).index();
  }

  public long keptEpochs() {
    return keptEpochs;
  }

  public long droppedEpochs() {
    return droppedEpochs;
  }

  public long droppedSatellites() {
    return droppedSatellites;
  }
}
