package io.epochwatch.qc.count.history;

import static io.epochwatch.qc.count.history.HourEntry.HOUR_SECONDS;
import static io.epochwatch.qc.count.history.HourEntry.RENEWAL_SECONDS;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.count.PeriodTallies;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.health.HealthMonitor;
import io.epochwatch.qc.measure.timing.IntervalEstimator;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.Mean;
import io.epochwatch.qc.tally.ObservationCounts;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes a station's {@link HourEntry entries}: when an hour ends, when its health changes, and
 * every ten minutes between.
 *
 * <p>Time counts as watched only while epochs or heartbeats vouch for it. So an hour in which the
 * station is down gets its entry, and one in which the monitor is down gets none. A recording is
 * logged in its own time, and a stream with a wrong date in the ingester's.
 */
public final class HourlyAggregator implements State.Part {
  /** Three heartbeats. After a longer pause, the monitor has been away. */
  private static final double LONGEST_PAUSE_SECONDS = 15;

  /** An hour waits this long for late epochs. One that is later still goes by its arrival. */
  private static final double LATEST_SECONDS = 120;

  /** Nothing vouches for more than a day at once: a recording that skips more is two. */
  private static final double LONGEST_STEP_SECONDS = 86_400;

  /** With more of its observations unchecked, an hour's completeness says little. */
  private static final double MOST_WITHOUT_ORBIT = 0.5;

  private final HealthMonitor health;
  private final PeriodTallies periods;
  private @Nullable List<HourEntry> written;
  private boolean hasNews;

  private final HealthIntervals watch = new HealthIntervals();
  private final MissingDataCounts absence = new MissingDataCounts();
  private CounterSnapshot atHourStart = CounterSnapshot.NONE;
  private Mean latencySeconds = new Mean();
  private double lastEpochSeconds = Double.NaN;
  private double intervalSeconds = Double.NaN;
  private double signalsPerSecond;
  private long renewal;
  private boolean isRecording;

  /** The monitor has started or dropped epochs, and has yet to learn how the station stands. */
  private boolean isBlind = true;

  public HourlyAggregator(HealthMonitor health, PeriodTallies periods) {
    this.health = health;
    this.periods = periods;
  }

  /** Adds its entries to this list from now on. */
  public void writeTo(List<HourEntry> entries) {
    written = entries;
  }

  /**
   * Takes an epoch before anything of it is counted.
   *
   * @param latency in seconds; NaN in a recording
   */
  public void epoch(GpsTime tag, double latency, double interval) {
    double seconds = nominalSeconds(tag);
    seconds += Math.abs(latency) > LATEST_SECONDS ? latency : 0;
    double stepSeconds = seconds - lastEpochSeconds;
    boolean isLate = IntervalEstimator.isLong(stepSeconds, interval) || isDown();
    isRecording = Double.isNaN(latency);
    learn(interval);
    if (isRecording) {
      passRecorded(seconds, stepSeconds);
    } else {
      boolean isOnTime =
          !Double.isNaN(stepSeconds + interval) && !IntervalEstimator.isLong(stepSeconds, interval);
      pass(seconds, isOnTime || (!isBlind && isSoon(seconds)));
    }
    closeHoursBefore(seconds, isLate);
    if (Double.isNaN(lastEpochSeconds)) {
      absence.miss(silentSeconds(seconds));
    } else if (isLate) {
      absence.suspect(silentSeconds(seconds));
    }
    lastEpochSeconds = seconds;
    latencySeconds.add(latency);
  }

  public void heartbeat(Heartbeat heartbeat, GpsTime time) {
    LinkState link = heartbeat.state();
    if (link == LinkState.CONNECTING || link == LinkState.ENDED || link == LinkState.RETIRED) {
      hasNews |= !isBlind;
      isBlind = true;
      return;
    }
    double seconds = HourEntry.secondsOf(time);
    double silentSince = seconds - Math.min(heartbeat.silentSeconds(), LONGEST_STEP_SECONDS);
    if (isBlind ? !isDown() : isRecording) {
      return;
    }
    if (isBlind || !isSoon(seconds)) {
      // The ingester vouches for as long as it has heard nothing.
      boolean follows = watch.hasBegun() && silentSince <= watch.nowSeconds();
      pass(follows ? Math.min(seconds, watch.nowSeconds()) : silentSince, follows);
      isRecording = false;
      watch.extend(seconds);
    } else {
      pass(seconds, true);
    }
    closeHoursBefore(seconds - LATEST_SECONDS, /* isSilent= */ true);
  }

  /** Takes a gap, with the signals above the mask that the engine has expected of it. */
  public void gap(Gap gap, long expectedSignals) {
    absence.gap(gap, intervalSeconds, expectedSignals);
  }

  /** The pipeline has dropped epochs, so nothing is known of the time since the last. */
  public void loss() {
    watch.retract(lastEpochSeconds);
    isBlind = true;
  }

  /** Looks at the station's health after a record, and writes an entry if one is due. */
  public void review() {
    if (!watch.hasBegun()) {
      return;
    }
    if (!isBlind && !watch.shows(health.state(), health.problems())) {
      begin(watch.nowSeconds());
    }
    long period = (long) (watch.nowSeconds() / RENEWAL_SECONDS);
    if (written != null && (hasNews || period != renewal)) {
      double until = Math.min(watch.nowSeconds(), hourEnd());
      written.add(entry(CounterSnapshot.of(periods.total()), until, isDown()));
    }
    renewal = period;
    hasNews = false;
  }

  /** An epoch tagged a few milliseconds before the hour is the first of that hour. */
  private static double nominalSeconds(GpsTime tag) {
    double seconds = HourEntry.secondsOf(tag);
    double whole = Math.rint(seconds);
    return Math.abs(seconds - whole) < GpsTime.TAG_TOLERANCE_SECONDS ? whole : seconds;
  }

  private void learn(double interval) {
    if (interval > intervalSeconds) {
      absence.acquit();
    }
    intervalSeconds = Double.isNaN(interval) ? intervalSeconds : interval;
  }

  /** No heartbeat tells of a long gap in a recording, so its health never shows it. */
  private void passRecorded(double seconds, double stepSeconds) {
    boolean follows = stepSeconds <= LONGEST_STEP_SECONDS;
    if (follows
        && PeriodTallies.endsPiece(stepSeconds)
        && IntervalEstimator.isLong(stepSeconds, intervalSeconds)) {
      watch.extend(lastEpochSeconds + intervalSeconds);
      watch.begin(watch.nowSeconds(), HealthState.DOWN, List.of());
    }
    pass(seconds, follows);
  }

  /** Moves the clock to a time, over time that was watched or was not. */
  private void pass(double seconds, boolean watched) {
    if (watch.hasBegun() && seconds < watch.nowSeconds() - 2 * LATEST_SECONDS) {
      closeHoursBefore(watch.nowSeconds(), isDown());
      closeHour(isDown());
      lastEpochSeconds = Double.NaN;
    }
    if (!watch.hasBegun()) {
      atHourStart = CounterSnapshot.of(periods.total());
      begin(seconds);
    } else if (watched) {
      watch.extend(seconds);
    } else {
      begin(seconds);
    }
    isBlind = false;
  }

  private void begin(double seconds) {
    watch.begin(seconds, health.state(), health.problems());
    hasNews |= !watch.isRestless();
  }

  private void closeHoursBefore(double seconds, boolean isSilent) {
    while (seconds >= hourEnd()) {
      closeHour(isSilent);
    }
  }

  private void closeHour(boolean isSilent) {
    double end = hourEnd();
    CounterSnapshot mileage = CounterSnapshot.of(periods.total());
    HourEntry entry = entry(mileage, end, isSilent);
    if (written != null) {
      written.add(entry);
    }
    if (entry.epochs() > 0 && intervalSeconds > 0) {
      double dueSeconds = entry.epochs() * intervalSeconds + entry.missedSeconds();
      signalsPerSecond = entry.counts().expectedSignals() / dueSeconds;
    }
    watch.keepSince(end);
    absence.startHour();
    atHourStart = mileage;
    latencySeconds = new Mean();
    renewal = (long) (watch.nowSeconds() / RENEWAL_SECONDS);
  }

  /**
   * @param isSilent whether a gap is under way. Nobody has yet worked out what it lacks, so that is
   *     taken to be as many signals as were due before it.
   */
  private HourEntry entry(CounterSnapshot mileage, double untilSeconds, boolean isSilent) {
    CounterSnapshot hour = mileage.minus(atHourStart);
    double expected = hour.counts().expectedSignals() - absence.foreignSignals();
    double dueSeconds = hour.epochs() * intervalSeconds + absence.missedSeconds();
    double silentSeconds = isSilent ? silentSeconds(untilSeconds) : 0;
    expected +=
        silentSeconds
            * (hour.epochs() > 0 && dueSeconds > 0 ? expected / dueSeconds : signalsPerSecond);
    return new HourEntry(
        watch.until(untilSeconds),
        hour.epochs() - hour.frozenEpochs(),
        absence.missedSeconds()
            + silentSeconds
            + (intervalSeconds > 0 ? hour.frozenEpochs() * intervalSeconds : 0),
        intervalSeconds,
        hour.counts().withExpectedSignals(Math.max(0, Math.round(expected))),
        hour.withoutOrbit().mean() > MOST_WITHOUT_ORBIT,
        hour.upperCn0DbHz().mean(),
        hour.lowerCn0DbHz().mean(),
        latencySeconds.value());
  }

  /** The watched part of this hour since the next epoch was due. */
  private double silentSeconds(double untilSeconds) {
    double due = lastEpochSeconds + (Double.isNaN(intervalSeconds) ? 0 : intervalSeconds);
    return watch.watchedSeconds(Double.isNaN(due) ? watch.startSeconds() : due, untilSeconds);
  }

  private double hourEnd() {
    return HourEntry.hourOf(watch.startSeconds()) + HOUR_SECONDS;
  }

  private boolean isSoon(double seconds) {
    return seconds - watch.nowSeconds() <= LONGEST_PAUSE_SECONDS;
  }

  private boolean isDown() {
    return health.state() == HealthState.DOWN;
  }

  @Override
  public void transfer(State state) {
    watch.transfer(state);
    absence.transfer(state);
    atHourStart = CounterSnapshot.transfer(state, atHourStart);
    if (state.version() < GradeCounts.BY_SYSTEM_VERSION) {
      // An older snapshot lacks these counts, so the present hour has them only from now on.
      atHourStart = atHourStart.withBySystem(ObservationCounts.of(periods.total()));
    }
    latencySeconds.transfer(state);
    lastEpochSeconds = state.of(lastEpochSeconds);
    intervalSeconds = state.of(intervalSeconds);
    signalsPerSecond = state.of(signalsPerSecond);
    renewal = state.of(renewal);
    isRecording = state.of(isRecording);
    isBlind = state.of(isBlind);
  }
}
