package io.epochwatch.qc.measure.multipath;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.measure.result.Continuity;
import io.epochwatch.qc.measure.result.MultipathRows;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Measures the multipath of all codes of one satellite against one pair of its phases. It chooses
 * the pair, forms each code's {@link MultipathCombination} and feeds it to that code's {@link
 * MultipathWindows}. The windows restart when the pair changes or a phase has a slip of unknown
 * size, because the combination's constant then changes.
 */
final class MultipathArc implements State.Part {
  private static final double LONG_SECONDS = 600;
  private static final double BLOCK_SECONDS = LONG_SECONDS / MultipathWindows.BLOCKS;

  private final SignalMap<MultipathWindows> codes = new SignalMap<>(MultipathWindows::new);
  private final int[] epochsInBlock = new int[MultipathWindows.BLOCKS];
  private @Nullable Signal first;
  private @Nullable Signal second;
  private long blockStartNanos;
  private int closedBlocks;

  /** Adds a satellite's codes at an epoch, and notes the windows' values by row. */
  void add(Epoch epoch, int slot, Continuity continuity, MultipathRows result) {
    int firstRow = phaseRow(epoch, slot, first);
    int secondRow = phaseRow(epoch, slot, second);
    if (firstRow < 0 || secondRow < 0) {
      if (!choosePair(slot, continuity)) {
        if (startsArc(continuity, firstRow) || startsArc(continuity, secondRow)) {
          first = null;
        }
        return;
      }
      restart(epoch.time());
      firstRow = phaseRow(epoch, slot, first);
      secondRow = phaseRow(epoch, slot, second);
    } else if (continuity.startsArc(firstRow)
        || continuity.startsArc(secondRow)
        || isStale(epoch.time())) {
      restart(epoch.time());
    }
    boolean closed = closeBlocks(epoch.time());
    boolean usable = continuity.usable(firstRow) && continuity.usable(secondRow);
    int channel = epoch.channel(slot);
    double firstHz = epoch.signal(firstRow).frequencyHz(channel);
    double secondHz = epoch.signal(secondRow).frequencyHz(channel);
    double firstMeters = continuity.phaseCycles(firstRow) * Physics.SPEED_OF_LIGHT / firstHz;
    double secondMeters = continuity.phaseCycles(secondRow) * Physics.SPEED_OF_LIGHT / secondHz;
    epochsInBlock[0]++;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      if (epoch.hasCode(row)) {
        Signal signal = epoch.signal(row);
        double factor =
            MultipathCombination.secondFactor(signal.frequencyHz(channel), firstHz, secondHz);
        double meters =
            MultipathCombination.meters(
                continuity.codeMeters(row), firstMeters, secondMeters, factor);
        MultipathWindows windows = codes.get(signal);
        boolean renewed = usable && !Double.isNaN(meters) && windows.add(meters);
        result.set(row, windows.shortMeters(), windows.longMeters(), renewed, closed);
        if (usable && windows.wasOutlier()) {
          result.markOutlier(row);
        }
      }
    }
  }

  /** Whether the satellite has been absent for longer than the long window. */
  boolean isStale(GpsTime now) {
    return now.secondsSince(blockStart()) > LONG_SECONDS;
  }

  private GpsTime blockStart() {
    return new GpsTime(blockStartNanos);
  }

  private static int phaseRow(Epoch epoch, int slot, @Nullable Signal signal) {
    int row = signal == null ? -1 : epoch.rowOf(slot, signal);
    return row >= 0 && epoch.hasPhase(row) && !epoch.halfCycle(row) ? row : -1;
  }

  private static boolean startsArc(Continuity continuity, int row) {
    return row >= 0 && continuity.startsArc(row);
  }

  private boolean choosePair(int slot, Continuity continuity) {
    Continuity.Pair pair = continuity.widePair(slot);
    if (pair != null) {
      first = pair.first();
      second = pair.second();
    }
    return pair != null;
  }

  private void restart(GpsTime now) {
    codes.clear();
    Arrays.fill(epochsInBlock, 0);
    blockStartNanos = now.nanos();
    closedBlocks = 0;
  }

  private boolean closeBlocks(GpsTime now) {
    boolean closed = false;
    while (now.secondsSince(blockStart()) >= BLOCK_SECONDS - GpsTime.TAG_TOLERANCE_SECONDS) {
      closedBlocks = Math.min(MultipathWindows.BLOCKS, closedBlocks + 1);
      int epochs = 0;
      for (int count : epochsInBlock) {
        epochs += count;
      }
      for (int position = 0; position < codes.size(); position++) {
        codes.valueAt(position).closeBlock(closedBlocks == MultipathWindows.BLOCKS, epochs);
      }
      System.arraycopy(epochsInBlock, 0, epochsInBlock, 1, MultipathWindows.BLOCKS - 1);
      epochsInBlock[0] = 0;
      blockStartNanos = blockStart().plusSeconds(BLOCK_SECONDS).nanos();
      closed = true;
    }
    return closed;
  }

  @Override
  public void transfer(State state) {
    Signal placeholder = Signal.of(GnssSystem.GPS, "1C");
    codes.transfer(state);
    state.fill(epochsInBlock);
    first = state.optional(first, placeholder, State::of);
    second = state.optional(second, placeholder, State::of);
    blockStartNanos = state.of(blockStartNanos);
    closedBlocks = state.of(closedBlocks);
  }
}
