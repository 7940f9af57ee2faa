package io.epochwatch.input.filter;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rinex.AuxiliaryRecord;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Drops the epochs of a station that lie outside {@code --from} and {@code --to}, and those at the
 * start of a file that the previous file already covered. Station metadata from the dropped part is
 * held back, and delivered before the next epoch that is kept.
 */
public final class TimeSpanFilter implements Consumer<StationRecord> {
  /** Two files' tags of one epoch may differ by the receiver's clock offset. */
  public static final double SAME_EPOCH_SECONDS = 0.005;

  private final ObservationFilter filter;

  private final Consumer<StationRecord> out;
  private @Nullable GpsTime latest;
  private @Nullable GpsTime coveredUntil;
  private @Nullable StationMetadata deliveredMetadata;
  private @Nullable StationMetadata pendingMetadata;

  /** Whether the latest epoch was kept. Undated events and metadata are treated like that epoch. */
  private boolean inSpan;

  private long overlapping;
  private long before;
  private long after;

  public TimeSpanFilter(ObservationFilter filter, Consumer<StationRecord> out) {
    this.filter = filter;

    this.out = out;
  }

  public void beginFile() {
    coveredUntil = latest;
    inSpan = latest == null && filter.from() == null;
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      inSpan = isInSpan(epoch.time());
      if (inSpan) {
        deliverMetadata();
        out.accept(epoch);
      }
    } else if (record instanceof StationMetadata metadata) {
      pendingMetadata = metadata;
      if (inSpan) {
        deliverMetadata();
      }
    } else if (!(record instanceof AuxiliaryRecord.EventMark mark) || isWanted(mark.time())) {
      out.accept(record);
    }
  }

  /** Stores metadata, to be delivered before the next epoch that is kept. */
  public void hold(StationMetadata metadata) {
    pendingMetadata = metadata;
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
    return eventTime == null ? inSpan : !filter.declaredSpan().excludes(eventTime);
  }

  private void deliverMetadata() {
    if (pendingMetadata != null && !Objects.equals(deliveredMetadata, pendingMetadata)) {
      deliveredMetadata = pendingMetadata;
      out.accept(pendingMetadata);
    }
    pendingMetadata = null;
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
