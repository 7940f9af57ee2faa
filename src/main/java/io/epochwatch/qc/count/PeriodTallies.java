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

/** Counts into the present hour, and rolls hours up into days and days into a station's life. */
public final class PeriodTallies implements State.Part {
  /** A longer gap divides the data into pieces. */
  public static final double LONG_GAP_SECONDS = 600;

  /** A shorter piece is of little use. */
  public static final double SHORT_PIECE_SECONDS = 1800;

  private Tally hour = new Tally();
  private Tally earlierHours = new Tally();
  private final Tally earlierDays = new Tally();

  /** The first epoch since time last started. */
  private GpsTime origin = new GpsTime(0);

  private GpsTime pieceStart = new GpsTime(0);

  public static boolean endsPiece(double stepSeconds) {
    return stepSeconds > LONG_GAP_SECONDS + GpsTime.TAG_TOLERANCE_SECONDS;
  }

  /** The tally that is being counted into. */
  public Tally hour() {
    return hour;
  }

  /** Everything so far. */
  public Tally total() {
    Tally total = new Tally();
    total.addAll(earlierDays);
    total.addAll(earlierHours);
    total.addAll(hour);
    return total;
  }

  /** Time starts, or starts again: the unfinished hour and day get no summary. */
  public void start(GpsTime time) {
    earlierDays.addAll(earlierHours);
    earlierDays.addAll(hour);
    earlierHours = new Tally();
    hour = new Tally();
    origin = time;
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

  /** Ends the hour and the day that lie before an epoch, be it one that has come or is due next. */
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
    double seconds = period.endOf(start).secondsSince(origin.isAfter(start) ? origin : start);
    long expected =
        Math.max(tally.count(Tally.Count.EPOCHS), Math.round(seconds / intervalSeconds));
    return new Summary(tally.last(), period, start, expected, intervalSeconds, maskDegrees, tally);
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
    origin = state.of(origin);
    pieceStart = state.of(pieceStart);
  }
}
