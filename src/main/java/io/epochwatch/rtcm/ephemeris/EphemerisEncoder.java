package io.epochwatch.rtcm.ephemeris;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.rtcm.ephemeris.EphemerisLayout.Field;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.MsmLayout;

/**
 * Encodes a broadcast {@link Ephemeris} as the RTCM message of its satellite system. It is the
 * reverse of {@link EphemerisDecoder}.
 */
public final class EphemerisEncoder {
  private EphemerisEncoder() {}

  public static byte[] encode(Ephemeris ephemeris, LeapSeconds leap) {
    EphemerisLayout layout = EphemerisLayout.carrying(ephemeris);
    if (layout == null) {
      throw new IllegalArgumentException("RTCM has no ephemeris for " + ephemeris.satellite());
    }
    EphemerisFields fields = new EphemerisFields(layout);
    fields.set(Field.SATELLITE, ephemeris.satellite().number());
    if (ephemeris instanceof KeplerEphemeris kepler) {
      setHeader(fields, kepler);
      setClock(fields, kepler.clock());
      setOrbit(fields, kepler.elements(), kepler.harmonics());
    } else {
      setGlonass(fields, (StateVectorEphemeris) ephemeris, leap);
    }
    return fields.toFrame();
  }

  private static void setHeader(EphemerisFields fields, KeplerEphemeris kepler) {
    long toeMillis = Millis.of(kepler.referenceTime()) - fields.layout().originMillis();
    fields.set(Field.WEEK, (double) Math.floorDiv(toeMillis, Millis.WEEK));
    fields.set(Field.TOE, secondOfWeek(fields, kepler.referenceTime()));
    fields.set(Field.ISSUE, kepler.issue());
    fields.set(
        Field.ACCURACY, AccuracyIndex.index(fields.layout().system(), kepler.accuracyMeters()));
    boolean fnav = kepler.message() == KeplerEphemeris.Message.FNAV;
    fields.set(Field.HEALTH, kepler.health() >> (fnav ? EphemerisDecoder.E5A_HEALTH_SHIFT : 0));
    fields.set(Field.SECOND_HEALTH, kepler.health() >> EphemerisDecoder.E5B_HEALTH_SHIFT);
  }

  private static double secondOfWeek(EphemerisFields fields, GpsTime time) {
    return Millis.toTime(Millis.of(time) - fields.layout().originMillis()).secondOfWeek();
  }

  private static void setClock(EphemerisFields fields, KeplerEphemeris.Clock clock) {
    fields.set(Field.TOC, secondOfWeek(fields, clock.referenceTime()));
    fields.set(Field.CLOCK_ISSUE, clock.issue());
    fields.set(Field.AF0, clock.bias());
    fields.set(Field.AF1, clock.drift());
    fields.set(Field.AF2, clock.driftRate());
    fields.set(Field.TGD, clock.groupDelay());
    fields.set(Field.SECOND_TGD, clock.secondGroupDelay());
  }

  private static void setOrbit(
      EphemerisFields fields,
      KeplerEphemeris.Elements elements,
      KeplerEphemeris.Harmonics harmonics) {
    fields.set(Field.SQRT_A, elements.sqrtSemiMajorAxis());
    fields.set(Field.ECCENTRICITY, elements.eccentricity());
    fields.set(Field.I0, elements.inclination());
    fields.set(Field.IDOT, elements.inclinationRate());
    fields.set(Field.OMEGA0, elements.ascendingNode());
    fields.set(Field.OMEGA_DOT, elements.ascendingNodeRate());
    fields.set(Field.PERIGEE, elements.argumentOfPerigee());
    fields.set(Field.M0, elements.meanAnomaly());
    fields.set(Field.DELTA_N, elements.meanMotionCorrection());
    fields.set(Field.CUC, harmonics.cuc());
    fields.set(Field.CUS, harmonics.cus());
    fields.set(Field.CRC, harmonics.crc());
    fields.set(Field.CRS, harmonics.crs());
    fields.set(Field.CIC, harmonics.cic());
    fields.set(Field.CIS, harmonics.cis());
  }

  private static void setGlonass(
      EphemerisFields fields, StateVectorEphemeris state, LeapSeconds leap) {
    long step = EphemerisDecoder.GLONASS_STEP_MILLIS;
    long moscow = Millis.nearest(0, step, Millis.toMoscow(Millis.of(state.referenceTime()), leap));
    int ofDay = (int) Math.floorMod(moscow, Millis.DAY);
    fields.set(Field.CHANNEL, state.channel() + MsmLayout.CHANNEL_BIAS);
    fields.set(Field.FRAME_HOUR, (double) Math.floorDiv(ofDay, Millis.HOUR));
    fields.set(Field.FRAME_MINUTE, (double) Math.floorDiv(ofDay % Millis.HOUR, Millis.MINUTE));
    fields.set(Field.HEALTH, state.health() == 0 ? 0 : 1);
    fields.set(Field.ISSUE, (double) Math.floorDiv(ofDay, step));
    fields.set(Field.X, Field.Y, Field.Z, state.position());
    fields.set(Field.VX, Field.VY, Field.VZ, state.velocity());
    fields.set(Field.AX, Field.AY, Field.AZ, state.acceleration());
    fields.set(Field.TAU, -state.clockBias());
    fields.set(Field.GAMMA, state.clockDrift());
    fields.set(Field.DAY, (double) GlonassCalendar.day(moscow));
    fields.set(Field.HAS_ALMANAC_DATA, 1);
    fields.set(Field.FOUR_YEARS, (double) GlonassCalendar.fourYears(moscow));
  }
}
