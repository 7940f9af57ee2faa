package io.epochwatch.qc.count;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.event.Summary;
import io.epochwatch.qc.event.Summary.Period;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.Tally;
import java.util.function.Consumer;

/**
 * Holds one station's counts of epochs, observations and slips ({@link Tally tallies}) for the
 * present hour, the earlier hours of the day, and all earlier days. New counts go into the hour.
 * When an hour or a day of GPS time ends, this class emits its {@link Summary} event and adds its
 * counts to the next longer period.
 */
public final class PeriodTallies implements State.Part {

  /** A longer gap divides the data into separate pieces, as in Anubis's reports. */
  public static final double LONG_GAP_SECONDS = 600;

  /**
   * A piece of data that is shorter than this is counted as a short piece, as in Anubis's reports.
   */
  public static final double SHORT_PIECE_SECONDS = 1800;

  private Tally hour = new Tally();
  private Tally earlierHours = new Tally();
  private final Tally earlierDays = new Tally();

  /** The time of the first epoch since {@link #start}. */
  private GpsTime startTime = new GpsTime(0);

  private GpsTime pieceStart = new GpsTime(0);

  public static boolean endsPiece(double stepSeconds) {
    return stepSeconds > LONG_GAP_SECONDS + GpsTime.TAG_TOLERANCE_SECONDS;
  }

  /** The tally of the present hour, to which new counts are added. */
  public Tally hour() {
    return hour;
  }

  /** Returns a new tally with the sum of all periods. */
  public Tally total() {
    Tally total = new Tally();
    total.addAll(earlierDays);
    total.addAll(earlierHours);
    total.addAll(hour);
    return total;
  }

  /**
   * Begins at the first epoch, or again after the time tags were reset. An unfinished hour and day
   * get no summary.
   */
  public void start(GpsTime time) {
    earlierDays.addAll(earlierHours);
    earlierDays.addAll(hour);
    earlierHours = new Tally();
    hour = new Tally();
    startTime = time;
    pieceStart = time;
  }

  public void add(CheckedEpoch checked, double maskDegrees) {
    CountingRules.epoch(hour, checked, maskDegrees);
  }

  public void add(Slip slip, boolean aboveMask) {
    CountingRules.slip(hour.system(slip.satellite().system()), slip, aboveMask);
  }

  public void add(Gap gap) {
    hour.add(Tally.Count.GAPS, 1);
    hour.add(Tally.Count.MISSED_EPOCHS, gap.missedEpochs());
    if (endsPiece(gap.seconds())) {
      double pieceSeconds = gap.time().secondsSince(pieceStart) - gap.seconds();
      hour.add(Tally.Count.LONG_GAPS, 1);
      hour.addIf(Tally.Count.SHORT_PIECES, pieceSeconds < SHORT_PIECE_SECONDS);
      pieceStart = gap.time();
    }
  }

  public void add(Tally.Count what, long amount) {
    hour.add(what, amount);
  }

  /**
   * Emits the summaries of the hour and the day that ended before this time, which is that of a new
   * epoch or of the next one due.
   */
  public void closeBefore(
      GpsTime time, double intervalSeconds, double maskDegrees, Consumer<Summary> summaries) {
    if (hasEnded(hour, Period.HOUR, time)) {
      summaries.accept(summary(hour, Period.HOUR, intervalSeconds, maskDegrees));
      earlierHours.addAll(hour);
      hour = new Tally();
    }
    if (hasEnded(earlierHours, Period.DAY, time)) {
      summaries.accept(summary(earlierHours, Period.DAY, intervalSeconds, maskDegrees));
      earlierDays.addAll(earlierHours);
      earlierHours = new Tally();
    }
  }

  private static boolean hasEnded(Tally tally, Period period, GpsTime time) {
    return tally.count(Tally.Count.EPOCHS) > 0
        && !nominal(time).isBefore(period.endOf(nominal(tally.first())));
  }

  private Summary summary(Tally tally, Period period, double intervalSeconds, double maskDegrees) {
    GpsTime start = period.startOf(nominal(tally.first()));
    double seconds = period.endOf(start).secondsSince(startTime.isAfter(start) ? startTime : start);
    long sinceStart =
        Math.max(tally.count(Tally.Count.EPOCHS), Math.round(seconds / intervalSeconds));
    long expected =
        Math.max(sinceStart, Math.round(period.endOf(start).secondsSince(start) / intervalSeconds));
    return new Summary(
        tally.last(),
        period,
        start,
        expected,
        expected - sinceStart,
        intervalSeconds,
        maskDegrees,
        tally);
  }

  /** An epoch tagged a few milliseconds before the hour is the first of that hour. */
  private static GpsTime nominal(GpsTime tag) {
    return tag.plusSeconds(GpsTime.TAG_TOLERANCE_SECONDS);
  }

  @Override
  public void transfer(State state) {
    hour.transfer(state);
    earlierHours.transfer(state);
    earlierDays.transfer(state);
    startTime = state.of(startTime);
    pieceStart = state.of(pieceStart);
  }
}
