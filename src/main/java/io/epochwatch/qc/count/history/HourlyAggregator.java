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
 * Builds the {@link HourEntry hourly entries} of one station's history inside the station's engine.
 * It writes an entry when an hour ends, when the station's health changes, and otherwise every ten
 * minutes.
 *
 * <p>Time counts as watched only while epochs or the ingester's heartbeats arrive. So an hour in
 * which the station is down gets an entry, and an hour in which the monitor is down gets none. A
 * recording is logged at the time of its epochs, and a live stream with a wrong date at the time of
 * their arrival.
 */
public final class HourlyAggregator implements State.Part {
  /**
   * Three heartbeat periods. A longer pause between records means that the monitor was not running.
   */
  private static final double LONGEST_PAUSE_SECONDS = 15;

  /**
   * An hour is kept open this long for late epochs. An epoch with a larger latency is logged at its
   * arrival.
   */
  private static final double MAX_LATENCY_SECONDS = 120;

  /** One record accounts for at most a day. A longer gap in a recording counts as not watched. */
  private static final double LONGEST_STEP_SECONDS = 86_400;

  /** An entry is marked as lacking orbits if a larger share of its observations had none. */
  private static final double MAX_SHARE_WITHOUT_ORBIT = 0.5;

  private final HealthMonitor health;
  private final PeriodTallies periods;
  private @Nullable List<HourEntry> written;
  private boolean hasChanged;

  private final HealthIntervals intervals = new HealthIntervals();
  private final MissingDataCounts missing = new MissingDataCounts();
  private CounterSnapshot atHourStart = CounterSnapshot.NONE;
  private Mean latencySeconds = new Mean();
  private double lastEpochSeconds = Double.NaN;
  private double intervalSeconds = Double.NaN;
  private double signalsPerSecond;
  private long renewalPeriod;
  private boolean isRecording;

  /**
   * True after the monitor has started or has dropped epochs, until it knows the station's state
   * again.
   */
  private boolean isStateUnknown = true;

  public HourlyAggregator(HealthMonitor health, PeriodTallies periods) {
    this.health = health;
    this.periods = periods;
  }

  /** Sets the list to which entries are added from now on. */
  public void writeTo(List<HourEntry> entries) {
    written = entries;
  }

  /**
   * Advances to an epoch. Call it before the epoch is counted.
   *
   * @param latency in seconds; NaN in a recording
   * @param interval the station's interval in seconds; NaN while it is unknown
   */
  public void epoch(GpsTime tag, double latency, double interval) {
    double seconds = nominalSeconds(tag);
    seconds += Math.abs(latency) > MAX_LATENCY_SECONDS ? latency : 0;
    double stepSeconds = seconds - lastEpochSeconds;
    boolean isLate = IntervalEstimator.isLong(stepSeconds, interval) || isDown();
    isRecording = Double.isNaN(latency);
    updateInterval(interval);
    if (isRecording) {
      advanceRecordingTo(seconds, stepSeconds);
    } else {
      boolean isOnTime =
          !Double.isNaN(stepSeconds + interval) && !IntervalEstimator.isLong(stepSeconds, interval);
      advanceTo(seconds, isOnTime || (!isStateUnknown && isSoon(seconds)));
    }
    closeHoursBefore(seconds, isLate);
    if (Double.isNaN(lastEpochSeconds)) {
      missing.addMissed(silentSeconds(seconds));
    } else if (isLate) {
      missing.addSuspected(silentSeconds(seconds));
    }
    lastEpochSeconds = seconds;
    latencySeconds.add(latency);
  }

  public void heartbeat(Heartbeat heartbeat, GpsTime time) {
    LinkState link = heartbeat.state();
    if (link == LinkState.CONNECTING || link == LinkState.ENDED || link == LinkState.RETIRED) {
      hasChanged |= !isStateUnknown;
      isStateUnknown = true;
      return;
    }
    double seconds = HourEntry.secondsOf(time);
    double silentSince = seconds - Math.min(heartbeat.silentSeconds(), LONGEST_STEP_SECONDS);
    if (isStateUnknown ? !isDown() : isRecording) {
      return;
    }
    if (isStateUnknown || !isSoon(seconds)) {
      // The heartbeat says how long the ingester has received nothing, so that time was watched.
      boolean follows = intervals.hasBegun() && silentSince <= intervals.nowSeconds();
      advanceTo(follows ? Math.min(seconds, intervals.nowSeconds()) : silentSince, follows);
      isRecording = false;
      intervals.extend(seconds);
    } else {
      advanceTo(seconds, true);
    }
    closeHoursBefore(seconds - MAX_LATENCY_SECONDS, /* isSilent= */ true);
  }

  /**
   * Counts a gap that has ended, given the number of signals above the mask that were due in it.
   */
  public void gap(Gap gap, long expectedSignals) {
    missing.gap(gap, intervalSeconds, expectedSignals);
  }

  /**
   * Marks the time since the last epoch as not watched, because the pipeline has dropped epochs.
   */
  public void loss() {
    intervals.truncateAt(lastEpochSeconds);
    isStateUnknown = true;
  }

  /**
   * Records any change of health, and writes an entry if one is due. Call it after every record.
   */
  public void review() {
    if (!intervals.hasBegun()) {
      return;
    }
    if (!isStateUnknown && !intervals.lastMatches(health.state(), health.problems())) {
      begin(intervals.nowSeconds());
    }
    long period = (long) (intervals.nowSeconds() / RENEWAL_SECONDS);
    if (written != null && (hasChanged || period != renewalPeriod)) {
      double until = Math.min(intervals.nowSeconds(), hourEnd());
      written.add(entry(CounterSnapshot.of(periods.total()), until, isDown()));
    }
    renewalPeriod = period;
    hasChanged = false;
  }

  /** An epoch tagged a few milliseconds before the hour is the first of that hour. */
  private static double nominalSeconds(GpsTime tag) {
    double seconds = HourEntry.secondsOf(tag);
    double whole = Math.rint(seconds);
    return Math.abs(seconds - whole) < GpsTime.TAG_TOLERANCE_SECONDS ? whole : seconds;
  }

  private void updateInterval(double interval) {
    if (interval > intervalSeconds) {
      missing.clearSuspected();
    }
    intervalSeconds = Double.isNaN(interval) ? intervalSeconds : interval;
  }

  /**
   * A recording has no heartbeats, so health never reports its long gaps. They are marked as down
   * here.
   */
  private void advanceRecordingTo(double seconds, double stepSeconds) {
    boolean follows = stepSeconds <= LONGEST_STEP_SECONDS;
    if (follows
        && PeriodTallies.endsPiece(stepSeconds)
        && IntervalEstimator.isLong(stepSeconds, intervalSeconds)) {
      intervals.extend(lastEpochSeconds + intervalSeconds);
      intervals.begin(intervals.nowSeconds(), HealthState.DOWN, List.of());
    }
    advanceTo(seconds, follows);
  }

  /**
   * Advances to a time. {@code watched} says whether the station was monitored on the way there.
   */
  private void advanceTo(double seconds, boolean watched) {
    if (intervals.hasBegun() && seconds < intervals.nowSeconds() - 2 * MAX_LATENCY_SECONDS) {
      closeHoursBefore(intervals.nowSeconds(), isDown());
      closeHour(isDown());
      lastEpochSeconds = Double.NaN;
    }
    if (!intervals.hasBegun()) {
      atHourStart = CounterSnapshot.of(periods.total());
      begin(seconds);
    } else if (watched) {
      intervals.extend(seconds);
    } else {
      begin(seconds);
    }
    isStateUnknown = false;
  }

  private void begin(double seconds) {
    intervals.begin(seconds, health.state(), health.problems());
    hasChanged |= !intervals.changesOften();
  }

  private void closeHoursBefore(double seconds, boolean isSilent) {
    while (seconds >= hourEnd()) {
      closeHour(isSilent);
    }
  }

  private void closeHour(boolean isSilent) {
    double end = hourEnd();
    CounterSnapshot counters = CounterSnapshot.of(periods.total());
    HourEntry entry = entry(counters, end, isSilent);
    if (written != null) {
      written.add(entry);
    }
    if (entry.epochs() > 0 && intervalSeconds > 0) {
      double dueSeconds = entry.epochs() * intervalSeconds + entry.missedSeconds();
      signalsPerSecond = entry.counts().expectedSignals() / dueSeconds;
    }
    intervals.keepSince(end);
    missing.startHour();
    atHourStart = counters;
    latencySeconds = new Mean();
    renewalPeriod = (long) (intervals.nowSeconds() / RENEWAL_SECONDS);
  }

  /**
   * Builds the entry of the present hour up to a time.
   *
   * @param isSilent whether a gap is under way. The engine counts a gap's expected signals only
   *     when it ends, so they are estimated here from the rate before the gap
   */
  private HourEntry entry(CounterSnapshot counters, double untilSeconds, boolean isSilent) {
    CounterSnapshot hour = counters.minus(atHourStart);
    double expected = hour.counts().expectedSignals() - missing.signalsOfOtherHours();
    double dueSeconds = hour.epochs() * intervalSeconds + missing.missedSeconds();
    double silentSeconds = isSilent ? silentSeconds(untilSeconds) : 0;
    expected +=
        silentSeconds
            * (hour.epochs() > 0 && dueSeconds > 0 ? expected / dueSeconds : signalsPerSecond);
    return new HourEntry(
        intervals.until(untilSeconds),
        hour.epochs() - hour.frozenEpochs(),
        missing.missedSeconds()
            + silentSeconds
            + (intervalSeconds > 0 ? hour.frozenEpochs() * intervalSeconds : 0),
        intervalSeconds,
        hour.counts().withExpectedSignals(Math.max(0, Math.round(expected))),
        hour.withoutOrbit().mean() > MAX_SHARE_WITHOUT_ORBIT,
        hour.upperCn0DbHz().mean(),
        hour.lowerCn0DbHz().mean(),
        latencySeconds.value());
  }

  /** The seconds of this hour that were watched since the next epoch became due. */
  private double silentSeconds(double untilSeconds) {
    double due = lastEpochSeconds + (Double.isNaN(intervalSeconds) ? 0 : intervalSeconds);
    return intervals.watchedSeconds(
        Double.isNaN(due) ? intervals.startSeconds() : due, untilSeconds);
  }

  private double hourEnd() {
    return HourEntry.hourOf(intervals.startSeconds()) + HOUR_SECONDS;
  }

  private boolean isSoon(double seconds) {
    return seconds - intervals.nowSeconds() <= LONGEST_PAUSE_SECONDS;
  }

  private boolean isDown() {
    return health.state() == HealthState.DOWN;
  }

  @Override
  public void transfer(State state) {
    intervals.transfer(state);
    missing.transfer(state);
    atHourStart = CounterSnapshot.transfer(state, atHourStart);
    if (state.version() < GradeCounts.BY_SYSTEM_VERSION) {
      // An older snapshot lacks these counts, so the present hour has them only from now on.
      atHourStart = atHourStart.withBySystem(ObservationCounts.of(periods.total()));
    }
    latencySeconds.transfer(state);
    lastEpochSeconds = state.of(lastEpochSeconds);
    intervalSeconds = state.of(intervalSeconds);
    signalsPerSecond = state.of(signalsPerSecond);
    renewalPeriod = state.of(renewalPeriod);
    isRecording = state.of(isRecording);
    isStateUnknown = state.of(isStateUnknown);
  }
}
