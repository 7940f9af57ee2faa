package io.epochwatch.input.filter;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Leaves out an epoch whose time lies far ahead of the epochs on both sides of it. Taken at its
 * word, one such tag would turn a whole file into a gap. RINEX has no other guard against that:
 * RTCM's tags are judged as they are dated ({@code EpochDating}), and steps back by {@code
 * TimeLine}.
 */
public final class StrayTags implements Consumer<StationRecord> {
  private static final double FAR_SECONDS = 600;

  private final Consumer<StationRecord> out;
  private final Consumer<GpsTime> strays;

  /** An epoch that waits for the next one to bear it out, and the records since. */
  private final List<StationRecord> held = new ArrayList<>();

  private @Nullable GpsTime last;

  public StrayTags(Consumer<StationRecord> out, Consumer<GpsTime> strays) {
    this.out = out;
    this.strays = strays;
  }

  @Override
  public void accept(StationRecord record) {
    if (!(record instanceof Epoch epoch)) {
      if (held.isEmpty()) {
        out.accept(record);
      } else {
        held.add(record);
      }
      return;
    }
    if (!held.isEmpty() && last != null && epoch.time().isAfter(last)) {
      GpsTime doubted = ((Epoch) held.get(0)).time();
      if (doubted.secondsSince(epoch.time()) > FAR_SECONDS) {
        held.remove(0);
        strays.accept(doubted);
      }
    }
    finish();
    if (last != null && epoch.time().secondsSince(last) > FAR_SECONDS) {
      held.add(epoch);
    } else {
      last = epoch.time();
      out.accept(epoch);
    }
  }

  /** Passes on what is held. */
  public void finish() {
    while (!held.isEmpty()) {
      StationRecord record = held.remove(0);
      last = record instanceof Epoch epoch ? epoch.time() : last;
      out.accept(record);
    }
  }
}
