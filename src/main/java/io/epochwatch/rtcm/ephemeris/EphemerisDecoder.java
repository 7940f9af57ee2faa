package io.epochwatch.rtcm.ephemeris;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.rtcm.ephemeris.EphemerisLayout.Field;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.MsmLayout;
import org.jspecify.annotations.Nullable;

/**
 * Builds an {@link Ephemeris} from the fields of an RTCM ephemeris message. The message gives only
 * a truncated week number, or for GLONASS a day within four years, so the full reference time (toe)
 * is resolved against the stream's approximate time. An ephemeris more than half a week from that
 * time is rejected as stale.
 */
public final class EphemerisDecoder {
  static final long GLONASS_STEP_MILLIS = 15 * Millis.MINUTE;

  /**
   * The bit positions of Galileo's E5a and E5b health in the RINEX health word. E1-B is at bit 0.
   */
  static final int E5A_HEALTH_SHIFT = 3;

  static final int E5B_HEALTH_SHIFT = 6;

  private static final long MAX_AGE_MILLIS = Millis.WEEK / 2;

  /**
   * Within this time of a week rollover, a message may carry the week in which it was sent instead
   * of the week of its toe.
   */
  private static final long WEEK_TURN_MILLIS = 4 * Millis.HOUR;

  private final LeapSeconds leap;

  public EphemerisDecoder(LeapSeconds leap) {
    this.leap = leap;
  }

  /** Returns the ephemeris, or null if it is blank or over half a week from {@code aboutMillis}. */
  public @Nullable Ephemeris decode(EphemerisFields fields, long aboutMillis) {
    boolean glonass = fields.layout().system() == GnssSystem.GLONASS;
    long toeMillis = glonass ? glonassToe(fields, aboutMillis) : keplerToe(fields, aboutMillis);
    if (Math.abs(toeMillis - aboutMillis) > MAX_AGE_MILLIS) {
      return null;
    }
    return glonass ? stateVector(fields, toeMillis) : kepler(fields, toeMillis);
  }

  public static Satellite satellite(EphemerisFields fields) {
    return Satellite.of(fields.layout().system(), fields.integer(Field.SATELLITE));
  }

  /**
   * Returns the GLONASS frequency channel in message 1020, or {@link Signal#NO_CHANNEL} if it is
   * out of range or the message's orbit is blank.
   */
  public static int channel(EphemerisFields fields) {
    int channel = fields.integer(Field.CHANNEL) - MsmLayout.CHANNEL_BIAS;
    boolean blank = fields.vector(Field.X, Field.Y, Field.Z).length() == 0;
    return blank || channel > 13 ? Signal.NO_CHANNEL : channel;
  }

  private static long keplerToe(EphemerisFields fields, long aboutMillis) {
    long stated =
        Millis.nearest(fields.statedToeMillis(), fields.layout().weekPeriodMillis(), aboutMillis);
    long fromTurn = Millis.nearest(fields.integer(Field.TOE) * Millis.SECOND, Millis.WEEK, 0);
    long acrossTurn = stated + (fromTurn >= 0 ? Millis.WEEK : -Millis.WEEK);
    boolean sentAcrossTurn =
        Math.abs(fromTurn) <= WEEK_TURN_MILLIS && Math.abs(acrossTurn - aboutMillis) <= Millis.DAY;
    return sentAcrossTurn ? acrossTurn : stated;
  }

  private long glonassToe(EphemerisFields fields, long aboutMillis) {
    long now = Millis.toMoscow(aboutMillis, leap);
    long toeOfDay = fields.integer(Field.ISSUE) * GLONASS_STEP_MILLIS;
    long toe = Millis.nearest(toeOfDay, Millis.DAY, now);
    if (fields.integer(Field.DAY) > 0) {
      // The day number belongs to the navigation frame, and midnight may fall between it and the
      // toe.
      long day = GlonassCalendar.startOfDay(fields.integer(Field.DAY), 1);
      long frameOfDay =
          fields.integer(Field.FRAME_HOUR) * Millis.HOUR
              + fields.integer(Field.FRAME_MINUTE) * Millis.MINUTE;
      long nearFrame = Millis.nearest(toeOfDay, Millis.DAY, frameOfDay);
      long sinceDay = Math.abs(nearFrame - frameOfDay) <= Millis.HOUR ? nearFrame : toeOfDay;
      toe = Millis.nearest(day + sinceDay, GlonassCalendar.FOUR_YEARS_MILLIS, now);
    }
    return Millis.ofMoscow(toe, leap);
  }

  private static @Nullable Ephemeris stateVector(EphemerisFields fields, long toeMillis) {
    if (channel(fields) == Signal.NO_CHANNEL) {
      return null;
    }
    return new StateVectorEphemeris(
        satellite(fields),
        Millis.toTime(toeMillis),
        fields.integer(Field.ISSUE),
        fields.integer(Field.HEALTH),
        channel(fields),
        fields.vector(Field.X, Field.Y, Field.Z),
        fields.vector(Field.VX, Field.VY, Field.VZ),
        fields.vector(Field.AX, Field.AY, Field.AZ),
        0 - fields.get(Field.TAU),
        fields.get(Field.GAMMA));
  }

  private static @Nullable Ephemeris kepler(EphemerisFields fields, long toeMillis) {
    if (fields.get(Field.SQRT_A) == 0) {
      return null;
    }
    EphemerisLayout layout = fields.layout();
    return new KeplerEphemeris(
        satellite(fields),
        layout.message(),
        Millis.toTime(toeMillis),
        fields.integer(Field.ISSUE),
        health(fields),
        AccuracyIndex.meters(layout.system(), fields.integer(Field.ACCURACY)),
        clock(fields, toeMillis),
        new KeplerEphemeris.Elements(
            fields.get(Field.SQRT_A),
            fields.get(Field.ECCENTRICITY),
            fields.get(Field.I0),
            fields.get(Field.IDOT),
            fields.get(Field.OMEGA0),
            fields.get(Field.OMEGA_DOT),
            fields.get(Field.PERIGEE),
            fields.get(Field.M0),
            fields.get(Field.DELTA_N)),
        new KeplerEphemeris.Harmonics(
            fields.get(Field.CUC),
            fields.get(Field.CUS),
            fields.get(Field.CRC),
            fields.get(Field.CRS),
            fields.get(Field.CIC),
            fields.get(Field.CIS)));
  }

  private static KeplerEphemeris.Clock clock(EphemerisFields fields, long toeMillis) {
    GnssSystem system = fields.layout().system();
    boolean oneIssue = system == GnssSystem.GALILEO || system == GnssSystem.NAVIC;
    long tocMillis = fields.layout().originMillis() + fields.integer(Field.TOC) * Millis.SECOND;
    return new KeplerEphemeris.Clock(
        Millis.toTime(Millis.nearest(tocMillis, Millis.WEEK, toeMillis)),
        fields.integer(oneIssue ? Field.ISSUE : Field.CLOCK_ISSUE),
        fields.get(Field.AF0),
        fields.get(Field.AF1),
        fields.get(Field.AF2),
        fields.get(Field.TGD),
        fields.get(Field.SECOND_TGD));
  }

  private static int health(EphemerisFields fields) {
    int health = fields.integer(Field.HEALTH);
    return switch (fields.layout().message()) {
      case LEGACY -> health;
      case FNAV -> health << E5A_HEALTH_SHIFT;
      case INAV -> health | (fields.integer(Field.SECOND_HEALTH) << E5B_HEALTH_SHIFT);
    };
  }
}
