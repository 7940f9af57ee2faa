package io.epochwatch.gnss;

/** One satellite's orbit and clock, broadcast or precise. Every time in it is GPS time. */
public sealed interface Ephemeris extends StationRecord
    permits KeplerEphemeris, StateVectorEphemeris, PreciseEphemeris {
  Satellite satellite();

  /** The time for which the orbit is given: toe, or GLONASS's tb. */
  GpsTime referenceTime();

  /** The issue of data: IODE, IODnav, AODE, IODEC or IODN, or GLONASS's tb index. */
  int issue();

  /** The health bits as RINEX writes them for the system; zero is healthy. */
  int health();
}
