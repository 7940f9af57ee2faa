package io.epochwatch.input;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.filter.Filter;
import io.epochwatch.input.filter.Thinning;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins one station's files into one flow of records, less overlaps and what a filter drops. */
final class Selection implements Consumer<StationRecord> {
  /** Two files' tags of one epoch may differ by the receiver's clock offset. */
  private static final double SAME_EPOCH_SECONDS = 0.005;

  private final Filter filter;
  private final Thinning thinning;
  private final Consumer<StationRecord> out;
  private @Nullable GpsTime latest;
  private @Nullable GpsTime coveredUntil;
  private @Nullable StationMetadata announced;
  private @Nullable StationMetadata waiting;

  /** Whether the records now passing belong to the time that is delivered. */
  private boolean open;

  private long delivered;
  private long overlapping;
  private long before;
  private long after;

  Selection(Filter filter, Consumer<StationRecord> out) {
    this.filter = filter;
    this.thinning = new Thinning(filter);
    this.out = out;
  }

  void beginFile() {
    coveredUntil = latest;
    open = latest == null && filter.from() == null;
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      open = isInSpan(epoch.time());
      if (open) {
        deliver(epoch);
      }
    } else if (record instanceof StationMetadata metadata) {
      waiting = metadata;
      if (open) {
        announce();
      }
    } else if (!(record instanceof Ephemeris ephemeris)
        || filter.systems().contains(ephemeris.satellite().system())) {
      out.accept(record);
    }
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

  private void deliver(Epoch epoch) {
    announce();
    Epoch kept = thinning.apply(epoch);
    if (kept != null) {
      delivered++;
      out.accept(kept);
    }
  }

  private void announce() {
    if (waiting != null && !waiting.equals(announced)) {
      announced = waiting;
      out.accept(waiting);
    }
    waiting = null;
  }

  /** The time of the last epoch that was no overlap. */
  @Nullable GpsTime latest() {
    return latest;
  }

  long delivered() {
    return delivered;
  }

  ReadResult.Excluded excluded() {
    return new ReadResult.Excluded(
        overlapping, before, after, thinning.droppedEpochs(), thinning.droppedSatellites());
  }
}
