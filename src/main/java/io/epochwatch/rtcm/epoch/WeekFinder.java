package io.epochwatch.rtcm.epoch;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Median;
import io.epochwatch.rtcm.ephemeris.EphemerisFields;
import io.epochwatch.rtcm.ephemeris.EphemerisLayout;
import io.epochwatch.rtcm.ephemeris.EphemerisLayout.Field;
import io.epochwatch.rtcm.ephemeris.GlonassCalendar;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.metadata.StationMessages;
import io.epochwatch.rtcm.observation.ObservationFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the date of an RTCM recording for which the user gave none, since observation messages
 * carry only the time of week. It buffers the frames until enough dated messages have come, and
 * then takes the median time of the best kind available:
 *
 * <ol>
 *   <li>message 1013 (system parameters);
 *   <li>Galileo and BeiDou ephemerides, whose week numbers have not rolled over;
 *   <li>ephemerides with a 10-bit week number, whose 1,024-week era is chosen to fit calendar dates
 *       and leap seconds in the stream;
 *   <li>the calendar date in message 1029 or in a GLONASS ephemeris.
 * </ol>
 *
 * <p>An ephemeris that is sent in one week and refers to the other may carry the number of either,
 * depending on the receiver. Such ephemerides are used last. Their week is chosen to fit the
 * GLONASS day, or else is taken for the week of sending, as IS-GPS-200 defines it.
 */
public final class WeekFinder {
  private static final int MAX_BUFFERED_BYTES = 16 << 20;

  /** What holding a frame costs besides its bytes. */
  private static final int FRAME_OVERHEAD_BYTES = 64;

  /** Enough ephemerides that a few stale ones cannot sway their median. */
  private static final int ENOUGH_EPHEMERIDES = 15;

  /**
   * After the first ephemeris with a week number, wait this many observation frames (a minute or
   * two) for a better source of the date.
   */
  private static final int MAX_WAIT_FRAMES = 500;

  private static final long ERA_MILLIS = 1024 * Millis.WEEK;

  /** The middle of the default era: a 10-bit week is placed between August 2012 and March 2032. */
  private static final long LIKELIEST_MILLIS = (1700 + 512) * Millis.WEEK;

  /** RTCM 3 dates from 2004. */
  private static final long EARLIEST_MILLIS = 1250 * Millis.WEEK;

  private final LeapSeconds leap;
  private final List<Frame> bufferedFrames = new ArrayList<>();
  private int bufferedBytes;
  private boolean needsDate;
  private int waitedFrames;

  // The times found in each kind of message, the most reliable kind first.
  private final List<Long> bySystemParameters = new ArrayList<>();
  private final List<Long> byFullWeek = new ArrayList<>();
  private final List<Long> byShortWeek = new ArrayList<>();
  private final List<Long> byCalendar = new ArrayList<>();

  /** The readings of the ephemerides that may carry either of two weeks, the likelier first. */
  private final List<List<Long>> atWeekTurn = new ArrayList<>();

  // Hints to the era of a 10-bit week.
  private final List<Long> glonassDays = new ArrayList<>();
  private @Nullable ObservationFrame lastInGpsTime;
  private long impliedLeapMillis = -1;

  public WeekFinder(LeapSeconds leap) {
    this.leap = leap;
  }

  public List<Frame> bufferedFrames() {
    return bufferedFrames;
  }

  /** Buffers a frame, and returns whether it is time to call {@link #estimateStartMillis}. */
  public boolean buffer(Frame frame) {
    bufferedFrames.add(frame);
    bufferedBytes += frame.length() + FRAME_OVERHEAD_BYTES;
    int type = frame.type();
    if (ObservationFrame.isObservation(type)) {
      noteObservation(ObservationFrame.read(frame));
    } else if (EphemerisLayout.of(type) != null) {
      noteEphemeris(EphemerisFields.read(frame));
    } else if (type == StationMessages.SYSTEM_PARAMETERS || type == StationMessages.TEXT) {
      StationMessages.unixMillis(frame)
          .ifPresent(
              unix ->
                  addIfPlausible(
                      type == StationMessages.TEXT ? byCalendar : bySystemParameters,
                      Millis.ofUnix(unix, leap)));
    }
    return !bySystemParameters.isEmpty()
        || byFullWeek.size() >= ENOUGH_EPHEMERIDES
        || waitedFrames >= MAX_WAIT_FRAMES
        || bufferedBytes >= MAX_BUFFERED_BYTES;
  }

  /** Returns a time near the recording's start, from the best kind of message so far. */
  public long estimateStartMillis() {
    if (!bySystemParameters.isEmpty()) {
      return Median.upper(bySystemParameters);
    } else if (!byFullWeek.isEmpty()) {
      return Median.upper(byFullWeek);
    } else if (!byShortWeek.isEmpty()) {
      return chooseEra(List.of(Median.upper(byShortWeek)));
    } else if (!byCalendar.isEmpty()) {
      return Median.upper(byCalendar);
    } else if (!atWeekTurn.isEmpty()) {
      return chooseEra(atWeekTurn.get(0));
    } else if (needsDate || bufferedBytes >= MAX_BUFFERED_BYTES) {
      throw new BadInputException(
          "RTCM gives only the time of week, and no 1013 or ephemeris message here tells the date:"
              + " give the day on which the recording starts with --date YYYY-MM-DD");
    }
    return LIKELIEST_MILLIS;
  }

  /** Whether the date that {@link #estimateStartMillis} gives could be a week off. */
  public boolean isWeekInDoubt() {
    return !atWeekTurn.isEmpty()
        && Stream.of(bySystemParameters, byFullWeek, byShortWeek, byCalendar, glonassDays)
            .allMatch(List::isEmpty);
  }

  private void noteObservation(@Nullable ObservationFrame frame) {
    if (frame == null || frame.empty()) {
      return;
    }
    needsDate = true;
    waitedFrames += byFullWeek.isEmpty() && byShortWeek.isEmpty() && atWeekTurn.isEmpty() ? 0 : 1;
    if (SystemClocks.keepsGpsTime(frame.system())) {
      lastInGpsTime = frame;
    } else if (frame.system() == GnssSystem.GLONASS
        && lastInGpsTime != null
        && lastInGpsTime.more()) {
      long utcMillis = frame.clockMillis() - Millis.MOSCOW_LEAD;
      impliedLeapMillis = Math.floorMod(lastInGpsTime.clockMillis() - utcMillis, Millis.DAY);
    }
  }

  private void noteEphemeris(@Nullable EphemerisFields fields) {
    if (fields == null) {
      return;
    }
    needsDate = true;
    EphemerisLayout layout = fields.layout();
    if (layout.system() == GnssSystem.GLONASS) {
      noteGlonassDay(fields.integer(Field.DAY), fields.integer(Field.FOUR_YEARS));
      return;
    }
    boolean fullWeek = layout.weekPeriodMillis() > ERA_MILLIS;
    long stated = fields.statedToeMillis();
    long toeMillis = fullWeek ? stated : Millis.nearest(stated, ERA_MILLIS, LIKELIEST_MILLIS);
    long ofWeek = fields.integer(Field.TOE) * Millis.SECOND;
    boolean sentAhead = layout.system() == GnssSystem.GPS || layout.system() == GnssSystem.QZSS;
    if (toeMillis < EARLIEST_MILLIS) {
      return;
    } else if (sentAhead && ofWeek < Millis.HOUR) {
      // GPS starts to send an ephemeris two hours before its toe, and QZSS one hour before.
      atWeekTurn.add(List.of(toeMillis + Millis.WEEK, toeMillis));
    } else if (layout.system() == GnssSystem.GALILEO && ofWeek >= Millis.WEEK - Millis.HOUR) {
      // Galileo sends an ephemeris after its toe, and so mostly within the toe's week.
      atWeekTurn.add(0, List.of(toeMillis, toeMillis - Millis.WEEK));
    } else {
      (fullWeek ? byFullWeek : byShortWeek).add(toeMillis);
    }
  }

  private void noteGlonassDay(int day, int fourYears) {
    if (day > 0) {
      glonassDays.add(GlonassCalendar.startOfDay(day, 1));
      if (fourYears > 0) {
        long noon = GlonassCalendar.startOfDay(day, fourYears) + Millis.DAY / 2;
        addIfPlausible(byCalendar, Millis.ofMoscow(noon, leap));
      }
    }
  }

  /** Ignores very early times: a receiver that does not know the date yet sends its week zero. */
  private static void addIfPlausible(List<Long> times, long timeMillis) {
    if (timeMillis >= EARLIEST_MILLIS) {
      times.add(timeMillis);
    }
  }

  /** Returns the first reading, unless another reading or another era fits the stream better. */
  private long chooseEra(List<Long> readingsMillis) {
    long best = readingsMillis.get(0);
    for (long shift : List.of(0L, -ERA_MILLIS, ERA_MILLIS)) {
      for (long reading : readingsMillis) {
        if (reading + shift >= EARLIEST_MILLIS && support(reading + shift) > support(best)) {
          best = reading + shift;
        }
      }
    }
    return best;
  }

  /**
   * Scores how well an era fits the stream. A calendar day counts more than the leap seconds, since
   * our table may lack the latest one.
   */
  private int support(long candidateMillis) {
    int support =
        impliedLeapMillis == Millis.SECOND * leap.at(Millis.toTime(candidateMillis)) ? 1 : 0;
    if (!glonassDays.isEmpty()) {
      long moscow = Millis.toMoscow(candidateMillis, leap);
      long day =
          Millis.nearest(Median.upper(glonassDays), GlonassCalendar.FOUR_YEARS_MILLIS, moscow);
      support += Math.abs(day - moscow) < Millis.WEEK / 2 ? 2 : 0;
    }
    if (!byCalendar.isEmpty()) {
      support += Math.abs(Median.upper(byCalendar) - candidateMillis) < Millis.WEEK ? 2 : 0;
    }
    return support;
  }
}
