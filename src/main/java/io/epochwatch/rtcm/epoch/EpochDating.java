package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.frame.Counters;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.station.Omission;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Dates complete epochs and decides which to believe. One that follows at the usual interval passes
 * at once. Any other waits until those after it show whether time has really stepped, or its tag
 * was wild.
 */
public final class EpochDating {
  /** Two epochs further apart than this do not vouch for each other. */
  private static final long NEAR_MILLIS = Millis.HOUR;

  private static final int EPOCHS_TO_STEP_BACK = 3;

  /** How many epochs are known again when a caster repeats them. */
  private static final int REMEMBERED_EPOCHS = 128;

  /** Up to this many epochs may be a cold start, whose time is no guide to the week. */
  private static final int SETTLING_EPOCHS = 1000;

  private record Doubtful(EpochFrames epoch, long timeMillis) {}

  private final LeapSeconds leap;
  private final Counters counters;
  private final ObjLongConsumer<EpochFrames> out;
  private final List<Doubtful> doubtful = new ArrayList<>();
  private final int[] fingerprints = new int[REMEMBERED_EPOCHS];

  private final StreamInterval usual = new StreamInterval();
  private long startMillis;
  private long accepted;
  private long lastMillis;
  private long lastArrivalMillis;
  private int repeats;
  private boolean tracksNothing;

  public EpochDating(LeapSeconds leap, Counters counters, ObjLongConsumer<EpochFrames> out) {
    this.leap = leap;
    this.counters = counters;
    this.out = out;
  }

  /** Gives a recording's time to within three days. */
  public void startNear(long timeMillis) {
    startMillis = timeMillis;
  }

  /** Roughly what time it is: by the arrival if there is one, else by the stream. */
  public long aboutMillis(long arrivalMillis) {
    if (arrivalMillis != Epoch.NO_ARRIVAL) {
      return Millis.ofUnix(arrivalMillis, leap);
    }
    return accepted > 0 ? lastMillis : startMillis;
  }

  /** Whether the last epoch of a live stream was tagged far from its arrival. */
  public boolean isOffClock() {
    return accepted > 0 && Math.abs(lastMillis - aboutMillis(lastArrivalMillis)) > NEAR_MILLIS;
  }

  boolean isUsualStep(long stepMillis) {
    return stepMillis > 0 && usual.covers(stepMillis);
  }

  /** Takes a complete epoch, with the tag that came after it if that is known already. */
  void offer(EpochFrames epoch, TimeTag tag, @Nullable TimeTag next) {
    tracksNothing = epoch.isEmpty();
    long timeMillis = date(tag, next, epoch.arrivalMillis());
    if (isRepeat(epoch, timeMillis) || (epoch.isEmpty() && !followsLast(timeMillis))) {
      // A receiver without satellites may not know the time, so it cannot start or step it.
      counters.leaveOut(
          epoch.isEmpty() ? Omission.NO_TIME : Omission.REPEATED, epoch.frames().size());
      return;
    }
    if (!continuesDoubtful(timeMillis)) {
      dropDoubtful();
    } else if (!isBehind(timeMillis) || doubtful.size() + 1 >= EPOCHS_TO_STEP_BACK) {
      acceptDoubtful();
    }
    boolean expected =
        accepted > 0
            ? isUsualStep(timeMillis - lastMillis)
            : next == null || isUsualStep(next.minus(tag));
    if (expected) {
      accept(epoch, timeMillis);
    } else {
      doubtful.add(new Doubtful(epoch, timeMillis));
    }
  }

  /** No epoch follows for now: one that waits after an ordinary gap is believed. */
  public void flush() {
    if (!doubtful.isEmpty() && (accepted == 0 || followsLast(doubtful.get(0).timeMillis))) {
      acceptDoubtful();
    }
  }

  public void dropDoubtful() {
    for (Doubtful waiting : doubtful) {
      counters.leaveOut(Omission.OUT_OF_ORDER, waiting.epoch.frames().size());
    }
    doubtful.clear();
  }

  public void addNotices(List<String> notices) {
    if (tracksNothing) {
      notices.add("the receiver sends observation messages with no satellites in them");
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
        live || accepted >= SETTLING_EPOCHS ? aboutMillis(arrivalMillis) : startMillis;
    if (accepted == 0) {
      boolean nextTellsDay = !tag.knowsDay() && next != null;
      return tag.near(
          nextTellsDay ? Objects.requireNonNull(next).near(referenceMillis) : referenceMillis);
    }
    long continuedMillis = tag.near(lastMillis + arrivalMillis - lastArrivalMillis);
    boolean continues = !tag.knowsDay() || Math.abs(continuedMillis - lastMillis) <= Millis.DAY;
    return continues ? continuedMillis : tag.near(referenceMillis);
  }

  private boolean followsLast(long timeMillis) {
    return accepted > 0 && isSoonAfter(timeMillis, lastMillis);
  }

  private boolean isBehind(long timeMillis) {
    return accepted > 0 && timeMillis <= lastMillis;
  }

  private boolean continuesDoubtful(long timeMillis) {
    if (doubtful.isEmpty()) {
      return false;
    }
    long beforeMillis = doubtful.get(doubtful.size() - 1).timeMillis;
    return isSoonAfter(timeMillis, beforeMillis) && isBehind(timeMillis) == isBehind(beforeMillis);
  }

  private static boolean isSoonAfter(long timeMillis, long beforeMillis) {
    return timeMillis > beforeMillis && timeMillis - beforeMillis <= NEAR_MILLIS;
  }

  /** Repeats that outlast the memory of them are a recording played in a loop: a step back. */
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

  private void acceptDoubtful() {
    for (Doubtful waiting : doubtful) {
      accept(waiting.epoch, waiting.timeMillis);
    }
    doubtful.clear();
  }

  private void accept(EpochFrames epoch, long timeMillis) {
    if (isBehind(timeMillis)) {
      Arrays.fill(fingerprints, 0);
    } else if (followsLast(timeMillis)) {
      usual.learn(timeMillis - lastMillis);
    }
    fingerprints[(int) (accepted++ % REMEMBERED_EPOCHS)] = fingerprint(epoch);
    repeats = 0;
    lastMillis = timeMillis;
    lastArrivalMillis = epoch.arrivalMillis();
    out.accept(epoch, timeMillis);
  }
}
