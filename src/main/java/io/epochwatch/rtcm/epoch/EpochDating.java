package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.frame.Counters;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.station.Omission;
import io.epochwatch.station.StreamContent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives each assembled epoch its full GPS time, since RTCM sends only the time of week, and drops
 * epochs that are repeats or outliers in time. An epoch that follows at the usual interval passes
 * at once. Any other is held until later epochs confirm that time has really stepped: one more
 * epoch for a step forwards, and two more for a step backwards.
 *
 * <p>{@link TimeTagFilter} also waits before it accepts a step, but for another purpose. It
 * compares single frames across satellite systems, to choose the tag that most systems share, and
 * it follows a step that all systems take. This class compares whole epochs across time, so it
 * catches what all systems get wrong together: an outlier, a cold start, or epochs that a caster
 * sends again.
 */
public final class EpochDating {
  /** An epoch confirms the one before only if it follows within this time. */
  private static final long NEAR_MILLIS = Millis.HOUR;

  /** A step backwards needs more epochs than one forwards, which any ordinary gap causes. */
  private static final int EPOCHS_TO_STEP_BACK = 3;

  /** The number of recent epochs that are recognised when a caster sends them again. */
  private static final int REMEMBERED_EPOCHS = 128;

  /**
   * The first epochs of a recording may be a receiver's cold start with a false time. Until this
   * many have passed, a jump is dated from the recording's start and not from the last epoch.
   */
  private static final int COLD_START_EPOCHS = 1000;

  private record Unconfirmed(EpochFrames epoch, long timeMillis) {}

  private final LeapSeconds leap;
  private final Counters counters;
  private final ObjLongConsumer<EpochFrames> out;
  private final List<Unconfirmed> unconfirmed = new ArrayList<>();
  private final int[] fingerprints = new int[REMEMBERED_EPOCHS];

  private final StreamInterval interval = new StreamInterval();
  private long startMillis;
  private long accepted;
  private long lastMillis;
  private long lastArrivalMillis;
  private int repeats;
  private boolean tracksNothing;
  private boolean weekInDoubt;

  public EpochDating(LeapSeconds leap, Counters counters, ObjLongConsumer<EpochFrames> out) {
    this.leap = leap;
    this.counters = counters;
    this.out = out;
  }

  /** Sets the approximate start of a recording, which must be right to within three days. */
  public void startNear(long timeMillis) {
    startMillis = timeMillis;
  }

  /** Makes the notices say that the recording's date may be a week off. */
  public void doubtWeek() {
    weekInDoubt = true;
  }

  /** Returns the approximate GPS time: the arrival time if there is one, or else the stream's. */
  public long aboutMillis(long arrivalMillis) {
    if (arrivalMillis != Epoch.NO_ARRIVAL) {
      return Millis.ofUnix(arrivalMillis, leap);
    }
    return accepted > 0 ? lastMillis : startMillis;
  }

  /** Whether the last epoch of a live stream was tagged more than an hour from its arrival. */
  public boolean isOffClock() {
    return accepted > 0 && Math.abs(lastMillis - aboutMillis(lastArrivalMillis)) > NEAR_MILLIS;
  }

  boolean isUsualStep(long stepMillis) {
    return stepMillis > 0 && interval.covers(stepMillis);
  }

  /** Takes a complete epoch, with the tag that came after it if that is known already. */
  void offer(EpochFrames epoch, TimeTag tag, @Nullable TimeTag next) {
    tracksNothing = epoch.isEmpty();
    long timeMillis = date(tag, next, epoch.arrivalMillis());
    if (isRepeat(epoch, timeMillis) || (epoch.isEmpty() && !followsLast(timeMillis))) {
      // A receiver without satellites may not know the time, so an empty epoch is not accepted as
      // the first epoch or as a step in time.
      counters.leaveOut(
          epoch.isEmpty() ? Omission.NO_TIME : Omission.REPEATED, epoch.frames().size());
      return;
    }
    if (!continuesUnconfirmed(timeMillis)) {
      dropUnconfirmed();
    } else if (!isBehind(timeMillis) || unconfirmed.size() + 1 >= EPOCHS_TO_STEP_BACK) {
      acceptUnconfirmed();
    }
    boolean expected =
        accepted > 0
            ? isUsualStep(timeMillis - lastMillis)
            : next == null || isUsualStep(next.minus(tag));
    if (expected) {
      accept(epoch, timeMillis);
    } else {
      unconfirmed.add(new Unconfirmed(epoch, timeMillis));
    }
  }

  /**
   * Called when the stream pauses. Accepts the held epochs if they start the stream or follow an
   * ordinary gap.
   */
  public void flush() {
    if (!unconfirmed.isEmpty() && (accepted == 0 || followsLast(unconfirmed.get(0).timeMillis))) {
      acceptUnconfirmed();
    }
  }

  public void dropUnconfirmed() {
    for (Unconfirmed waiting : unconfirmed) {
      counters.leaveOut(Omission.OUT_OF_ORDER, waiting.epoch.frames().size());
    }
    unconfirmed.clear();
  }

  public void addNotices(List<String> notices) {
    if (tracksNothing) {
      notices.add(StreamContent.NO_SATELLITES);
    }
    if (weekInDoubt) {
      notices.add(
          "the date may be a week off, since it rests on ephemerides from the turn of the GPS week,"
              + " which receivers number in two ways: give --date to be sure");
    }
    if (isOffClock()) {
      notices.add(
          "time tags are more than an hour from this machine's clock, so the stream's ephemerides"
              + " are not used: for a recording, give --date");
    }
  }

  private long date(TimeTag tag, @Nullable TimeTag next, long arrivalMillis) {
    boolean live = arrivalMillis != Epoch.NO_ARRIVAL;
    long referenceMillis =
        live || accepted >= COLD_START_EPOCHS ? aboutMillis(arrivalMillis) : startMillis;
    if (accepted == 0) {
      boolean nextHasDay = !tag.hasDayOfWeek() && next != null;
      return tag.near(
          nextHasDay ? Objects.requireNonNull(next).near(referenceMillis) : referenceMillis);
    }
    long continuedMillis = tag.near(lastMillis + arrivalMillis - lastArrivalMillis);
    boolean continues = !tag.hasDayOfWeek() || Math.abs(continuedMillis - lastMillis) <= Millis.DAY;
    return continues ? continuedMillis : tag.near(referenceMillis);
  }

  private boolean followsLast(long timeMillis) {
    return accepted > 0 && isSoonAfter(timeMillis, lastMillis);
  }

  private boolean isBehind(long timeMillis) {
    return accepted > 0 && timeMillis <= lastMillis;
  }

  private boolean continuesUnconfirmed(long timeMillis) {
    if (unconfirmed.isEmpty()) {
      return false;
    }
    long beforeMillis = unconfirmed.get(unconfirmed.size() - 1).timeMillis;
    return isSoonAfter(timeMillis, beforeMillis) && isBehind(timeMillis) == isBehind(beforeMillis);
  }

  private static boolean isSoonAfter(long timeMillis, long beforeMillis) {
    return timeMillis > beforeMillis && timeMillis - beforeMillis <= NEAR_MILLIS;
  }

  /**
   * Whether the epoch has been accepted before. After {@link #REMEMBERED_EPOCHS} repeats in a row,
   * the source is taken for a recording played in a loop, and the repeats count as a step back.
   */
  private boolean isRepeat(EpochFrames epoch, long timeMillis) {
    if (!isBehind(timeMillis)) {
      return false;
    }
    int fingerprint = fingerprint(epoch);
    return Arrays.stream(fingerprints).anyMatch(known -> known == fingerprint)
        && ++repeats <= REMEMBERED_EPOCHS;
  }

  private static int fingerprint(EpochFrames epoch) {
    return epoch.last().frame().crc();
  }

  private void acceptUnconfirmed() {
    for (Unconfirmed waiting : unconfirmed) {
      accept(waiting.epoch, waiting.timeMillis);
    }
    unconfirmed.clear();
  }

  private void accept(EpochFrames epoch, long timeMillis) {
    if (isBehind(timeMillis)) {
      Arrays.fill(fingerprints, 0);
    } else if (followsLast(timeMillis)) {
      interval.learn(timeMillis - lastMillis);
    }
    fingerprints[(int) (accepted++ % REMEMBERED_EPOCHS)] = fingerprint(epoch);
    repeats = 0;
    lastMillis = timeMillis;
    lastArrivalMillis = epoch.arrivalMillis();
    out.accept(epoch, timeMillis);
  }
}
