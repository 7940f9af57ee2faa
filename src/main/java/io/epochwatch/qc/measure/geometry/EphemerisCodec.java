package io.epochwatch.qc.measure.geometry;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.KeplerEphemeris.Clock;
import io.epochwatch.gnss.KeplerEphemeris.Elements;
import io.epochwatch.gnss.KeplerEphemeris.Harmonics;
import io.epochwatch.gnss.KeplerEphemeris.Message;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.state.State;
import java.util.List;

/**
 * Writes an ephemeris to a station's snapshot and reads it back, without loss. A broadcast value is
 * an integer multiple of its field's scale factor, and is stored as that integer, which takes half
 * the space. Any other value is stored as a double.
 */
final class EphemerisCodec {
  private static final GpsTime ORIGIN = new GpsTime(0);

  /** The placeholder while restoring. */
  static final KeplerEphemeris BLANK =
      new KeplerEphemeris(
          Satellite.of(GnssSystem.GPS, 1),
          Message.LEGACY,
          ORIGIN,
          0,
          0,
          0,
          new Clock(ORIGIN, 0, 0, 0, 0, 0, 0),
          new Elements(0, 0, 0, 0, 0, 0, 0, 0, 0),
          new Harmonics(0, 0, 0, 0, 0, 0));

  private static final StateVectorEphemeris BLANK_STATE =
      new StateVectorEphemeris(
          BLANK.satellite(), ORIGIN, 0, 0, 0, Vector3.ZERO, Vector3.ZERO, Vector3.ZERO, 0, 0);

  private static final PreciseEphemeris BLANK_PRECISE =
      new PreciseEphemeris(BLANK.satellite(), ORIGIN, 0, List.of(), 0, 0);

  // The smallest scale factor that any system uses for each kind of field.
  private static final double ANGLE = 0x1p-31 * Math.PI;
  private static final double ANGLE_RATE = 0x1p-43 * Math.PI;
  private static final double ANGLE_HARMONIC = 0x1p-31;
  private static final double RADIUS_HARMONIC = 0x1p-6;

  /**
   * Marks a value that follows as a double. Integers are stored doubled, so an odd number is free.
   */
  private static final long IN_FULL = -1;

  private final State state;

  private EphemerisCodec(State state) {
    this.state = state;
  }

  static Ephemeris transfer(State state, Ephemeris value) {
    EphemerisCodec codec = new EphemerisCodec(state);
    if (state.of(value instanceof KeplerEphemeris)) {
      return codec.kepler((KeplerEphemeris) value);
    }
    if (state.version() >= 2 && state.of(value instanceof PreciseEphemeris)) {
      return codec.precise(value instanceof PreciseEphemeris given ? given : BLANK_PRECISE);
    }
    return codec.stateVector(value instanceof StateVectorEphemeris given ? given : BLANK_STATE);
  }

  private KeplerEphemeris kepler(KeplerEphemeris e) {
    Satellite satellite = state.of(e.satellite());
    Message message = state.of(e.message());
    GpsTime toe = time(e.referenceTime(), ORIGIN);
    return new KeplerEphemeris(
        satellite,
        message,
        toe,
        state.of(e.issue()),
        state.of(e.health()),
        value(e.accuracyMeters(), 0.01),
        clock(e.clock(), toe),
        elements(e.elements()),
        harmonics(e.harmonics()));
  }

  private Clock clock(Clock c, GpsTime toe) {
    return new Clock(
        time(c.referenceTime(), toe),
        state.of(c.issue()),
        value(c.bias(), 0x1p-34),
        value(c.drift(), 0x1p-50),
        value(c.driftRate(), 0x1p-66),
        value(c.groupDelay(), 0x1p-32),
        value(c.secondGroupDelay(), 0x1p-32));
  }

  private Elements elements(Elements e) {
    return new Elements(
        value(e.sqrtSemiMajorAxis(), 0x1p-19),
        value(e.eccentricity(), 0x1p-33),
        value(e.inclination(), ANGLE),
        value(e.inclinationRate(), ANGLE_RATE),
        value(e.ascendingNode(), ANGLE),
        value(e.ascendingNodeRate(), ANGLE_RATE),
        value(e.argumentOfPerigee(), ANGLE),
        value(e.meanAnomaly(), ANGLE),
        value(e.meanMotionCorrection(), ANGLE_RATE));
  }

  private Harmonics harmonics(Harmonics h) {
    return new Harmonics(
        value(h.cuc(), ANGLE_HARMONIC),
        value(h.cus(), ANGLE_HARMONIC),
        value(h.crc(), RADIUS_HARMONIC),
        value(h.crs(), RADIUS_HARMONIC),
        value(h.cic(), ANGLE_HARMONIC),
        value(h.cis(), ANGLE_HARMONIC));
  }

  private StateVectorEphemeris stateVector(StateVectorEphemeris e) {
    return new StateVectorEphemeris(
        state.of(e.satellite()),
        time(e.referenceTime(), ORIGIN),
        state.of(e.issue()),
        state.of(e.health()),
        state.of(e.channel()),
        vector(e.position(), 0x1p-11 * 1000),
        vector(e.velocity(), 0x1p-20 * 1000),
        vector(e.acceleration(), 0x1p-30 * 1000),
        value(e.clockBias(), 0x1p-31),
        value(e.clockDrift(), 0x1p-40));
  }

  private PreciseEphemeris precise(PreciseEphemeris e) {
    return new PreciseEphemeris(
        state.of(e.satellite()),
        time(e.referenceTime(), ORIGIN),
        value(e.reachSeconds(), 1),
        state.list(e.terms(), Vector3.ZERO, State::of),
        state.of(e.clockBias()),
        state.of(e.clockDrift()));
  }

  private Vector3 vector(Vector3 v, double unit) {
    return new Vector3(value(v.x(), unit), value(v.y(), unit), value(v.z(), unit));
  }

  private GpsTime time(GpsTime time, GpsTime from) {
    long nanos = time.nanos() - from.nanos();
    long seconds = state.of(nanos / GpsTime.NANOS_PER_SECOND);
    long rest = state.of(nanos % GpsTime.NANOS_PER_SECOND);
    return new GpsTime(from.nanos() + seconds * GpsTime.NANOS_PER_SECOND + rest);
  }

  private double value(double value, double unit) {
    long units = Math.round(value / unit);
    boolean whole = Math.abs(value / unit) < 0x1p40 && Double.compare(units * unit, value) == 0;
    long stored = state.of(whole ? 2 * units : IN_FULL);
    return stored == IN_FULL ? state.of(value) : (double) (stored >> 1) * unit;
  }
}
