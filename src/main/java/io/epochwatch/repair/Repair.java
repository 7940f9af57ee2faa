package io.epochwatch.repair;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.ClockStep;
import io.epochwatch.qc.measure.result.Continuity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Removes cycle slips and receiver clock jumps from a station's observations, for {@code convert
 * --repair}. It runs the quality engine on the records, and passes them on, corrected, a few epochs
 * later.
 *
 * <ul>
 *   <li>A slip of known size is subtracted from all later phases of its signal, and its
 *       loss-of-lock flag is cleared.
 *   <li>A phase that may have slipped by an unknown amount gets the loss-of-lock flag.
 *   <li>Millisecond clock jumps are subtracted from codes and phases. {@link Retiming} then
 *       corrects the time of measurement.
 *   <li>Epochs that do not advance in time are dropped, as they are by the engine.
 * </ul>
 */
public final class Repair implements Consumer<StationRecord> {
  /**
   * The slips of known and of unknown size, and the clock jumps. Slips count once for each
   * satellite and epoch.
   */
  public record Counts(long sizedSlips, long unsizedSlips, long clockJumps) {}

  private record Phase(Satellite satellite, Signal signal) {}

  private final StationEngine engine = new StationEngine("", this::collectSlip);
  private final Retiming retiming;
  private final EpochBuilder builder = new EpochBuilder();

  /** For each phase seen so far, the sum of its slips of known size. */
  private final Map<Phase, Long> slippedCycles = new HashMap<>();

  /**
   * Phases that got the loss-of-lock flag before their new arc began, and must not get it twice.
   */
  private final Set<Phase> flaggedEarly = new HashSet<>();

  /** The epoch that is held back, because the next epoch may still confirm or reject its slips. */
  private @Nullable CheckedEpoch waiting;

  private final List<StationRecord> following = new ArrayList<>();
  private final List<Slip> slips = new ArrayList<>();

  private ClockStep resets = ClockStep.NONE;
  private long shiftMilliseconds;
  private long sizedSlips;
  private long unsizedSlips;
  private long clockJumps;

  public Repair(Consumer<StationRecord> out) {
    retiming = new Retiming(out);
    engine.observe(this::advance);
  }

  @Override
  public void accept(StationRecord record) {
    engine.accept(record);
    if (!(record instanceof Epoch)) {
      following.add(record);
    }
  }

  /** Passes on what is left. */
  public Counts finish() {
    engine.finish();
    advance(null);
    retiming.finish();
    return new Counts(sizedSlips, unsizedSlips, clockJumps);
  }

  private void collectSlip(Event event) {
    if (event.finding() instanceof Slip slip) {
      slips.add(slip);
    }
  }

  private void advance(@Nullable CheckedEpoch next) {
    if (waiting != null) {
      repairEpoch(waiting, next);
    }
    following.forEach(retiming::add);
    following.clear();
    waiting = next;
  }

  private void repairEpoch(CheckedEpoch checked, @Nullable CheckedEpoch next) {
    Epoch epoch = checked.epoch();
    countReset(checked.continuity());
    Map<Phase, Slip.Size> sizes = takeSlips(epoch.time());
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      builder.channel(epoch.satellite(slot), epoch.channel(slot));
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        Phase phase = new Phase(epoch.satellite(slot), epoch.signal(row));
        int flags = epoch.flags(row);
        double cycles = epoch.phaseCycles(row);
        if (epoch.hasPhase(row)) {
          Slip.Size size = sizes.get(phase);
          Long slipped = size == null ? null : size.cycles();
          boolean resetUnsized =
              checked.continuity().clockStep().isJump()
                  && Double.isNaN(phase.signal.frequencyHz(epoch.channel(slot)));
          if (isBroken(phase, size, checked, row, next) || resetUnsized) {
            flags |= Epoch.LOSS_OF_LOCK;
          } else if (slipped != null) {
            flags &= ~Epoch.LOSS_OF_LOCK;
          }
          cycles -= slippedCycles.merge(phase, slipped == null ? 0 : slipped, Long::sum);
          cycles -= resetCycles(phase.signal, epoch.channel(slot));
        }
        builder.add(
            phase.satellite,
            phase.signal,
            epoch.codeMeters(row) - resets.codeMilliseconds() * Physics.LIGHT_MILLISECOND,
            cycles,
            epoch.dopplerHz(row),
            epoch.cn0DbHz(row),
            flags);
      }
    }
    retiming.add(
        builder.build(epoch.time(), epoch.arrivalMillis()),
        shiftMilliseconds,
        resets.tagMilliseconds());
  }

  private void countReset(Continuity continuity) {
    if (continuity.clockStep().isJump()) {
      clockJumps++;
      resets = resets.plus(continuity.clockStep());
      shiftMilliseconds += continuity.instantShiftMilliseconds();
    }
  }

  private double resetCycles(Signal signal, int channel) {
    return resets.phaseMilliseconds() * 1e-3 * signal.frequencyHz(Retiming.nominal(channel));
  }

  private Map<Phase, Slip.Size> takeSlips(GpsTime time) {
    Map<Phase, Slip.Size> sizes = new HashMap<>();
    for (Slip slip : slips) {
      if (slip.time().equals(time)) {
        slip.sizes().forEach(size -> sizes.put(new Phase(slip.satellite(), size.signal()), size));
        if (slip.sizes().stream().anyMatch(size -> size.cycles() == null)) {
          unsizedSlips++;
        } else if (slip.detected()) {
          sizedSlips++;
        }
      }
    }
    slips.removeIf(slip -> slip.time().equals(time));
    return sizes;
  }

  /**
   * Whether this phase is discontinuous with the signal's earlier phases, and so needs the
   * loss-of-lock flag.
   */
  private boolean isBroken(
      Phase phase,
      Slip.@Nullable Size size,
      CheckedEpoch checked,
      int row,
      @Nullable CheckedEpoch next) {
    boolean unsized = size != null && size.cycles() == null;
    if (checked.continuity().usable(row)) {
      boolean flagged = flaggedEarly.remove(phase);
      boolean seenBefore = slippedCycles.containsKey(phase);
      return unsized || (checked.continuity().startsArc(row) && seenBefore && !flagged);
    }
    if (unsized) {
      flaggedEarly.add(phase);
      return true;
    }
    boolean inDoubt = checked.continuity().isPending(row);
    return inDoubt && size == null && !continues(phase, next);
  }

  private static boolean continues(Phase phase, @Nullable CheckedEpoch next) {
    int slot = next == null ? -1 : next.epoch().slotOf(phase.satellite);
    if (next == null || slot < 0) {
      return false;
    }
    int row = next.epoch().rowOf(slot, phase.signal);
    return row >= 0 && next.continuity().usable(row) && !next.continuity().startsArc(row);
  }
}
