package io.epochwatch.input.filter;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.AuxiliaryRecord;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins one station's files into one flow of records, less overlaps and other times. */
public final class TimeSpanFilter implements Consumer<StationRecord> {
  /** Two files' tags of one epoch may differ by the receiver's clock offset. */
  public static final double SAME_EPOCH_SECONDS = 0.005;

  private final ObservationFilter filter;

  private final Consumer<StationRecord> out;
  private @Nullable GpsTime latest;
  private @Nullable GpsTime coveredUntil;
  private @Nullable StationMetadata announced;
  private @Nullable StationMetadata waiting;

  /** Whether the records now passing belong to the time that is delivered. */
  private boolean open;

  private long overlapping;
  private long before;
  private long after;

  public TimeSpanFilter(ObservationFilter filter, Consumer<StationRecord> out) {
    this.filter = filter;

    this.out = out;
  }

  public void beginFile() {
    coveredUntil = latest;
    open = latest == null && filter.from() == null;
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      open = isInSpan(epoch.time());
      if (open) {
        announce();
        out.accept(epoch);
      }
    } else if (record instanceof StationMetadata metadata) {
      waiting = metadata;
      if (open) {
        announce();
      }
    } else if (!(record instanceof AuxiliaryRecord.EventMark mark) || isWanted(mark.time())) {
      out.accept(record);
    }
  }

  /** Metadata that is announced with the next epoch that is delivered. */
  public void hold(StationMetadata metadata) {
    waiting = metadata;
  }

  private boolean isInSpan(GpsTime time) {
    if (coveredUntil != null && time.secondsSince(coveredUntil) < SAME_EPOCH_SECONDS) {
      overlapping++;
      return false;
    }
    coveredUntil = null;
    latest = time;
    if (filter.from() != null && time.isBefore(filter.from())) {
      before++;
      return false;
    }
    if (filter.to() != null && !time.isBefore(filter.to())) {
      after++;
      return false;
    }
    return true;
  }

  /** An event without a date belongs to the epoch before it. */
  private boolean isWanted(@Nullable GpsTime eventTime) {
    return eventTime == null ? open : !filter.claim().excludes(eventTime);
  }

  private void announce() {
    if (waiting != null && !Objects.equals(announced, waiting)) {
      announced = waiting;
      out.accept(waiting);
    }
    waiting = null;
  }

  /** The time of the last epoch that was no overlap. */
  public @Nullable GpsTime latest() {
    return latest;
  }

  public long overlapping() {
    return overlapping;
  }

  public long before() {
    return before;
  }

  public long after() {
    return after;
  }
}
