package io.epochwatch.input.filter;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.AuxiliaryRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Merges consecutive RINEX epochs that have the same time tag into one. Some programs write a
 * separate epoch record for each satellite system.
 */
public final class SplitEpochMerger implements Consumer<StationRecord> {
  /** Bounds the memory that a flood of events after one epoch takes. */
  private static final int MAX_FOLLOWING = 1000;

  private final Consumer<StationRecord> out;
  private final EpochBuilder builder = new EpochBuilder();
  private final List<StationRecord> following = new ArrayList<>();
  private @Nullable Epoch held;

  public SplitEpochMerger(Consumer<StationRecord> out) {
    this.out = out;
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      take(epoch);
    } else if (held == null
        || (record instanceof AuxiliaryRecord.ClockOffset offset
            && offset.time().equals(held.time()))) {
      out.accept(record);
    } else if (following.add(record) && following.size() == MAX_FOLLOWING) {
      finish();
    }
  }

  private void take(Epoch epoch) {
    if (held != null && held.time().equals(epoch.time())) {
      // The first record is added last, so its values win where both have a signal.
      addRows(epoch);
      addRows(held);
      Epoch joined = builder.build(held.time(), held.arrivalMillis());
      // A record that adds nothing is a duplicate. It is passed on, so that the engine counts it.
      if (joined.rowCount() > held.rowCount()) {
        held = joined;
        return;
      }
    }
    finish();
    held = epoch;
  }

  private void addRows(Epoch epoch) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        builder.add(epoch, slot, row);
      }
    }
  }

  /** Passes on what is held. */
  public void finish() {
    if (held != null) {
      out.accept(held);
      held = null;
    }
    following.forEach(out);
    following.clear();
  }
}
