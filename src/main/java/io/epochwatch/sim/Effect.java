package io.epochwatch.sim;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;

/** What goes wrong in a {@link Fault}. */
public sealed interface Effect {
  /** This share of the epochs is not sent; 1 is an outage. The receiver keeps its lock. */
  record MissingEpochs(double share) implements Effect {}

  /** C/N0 falls, and the noise rises with it, on the carriers within these frequencies. */
  record Interference(double decibels, double lowHz, double highHz) implements Effect {
    /** L1, E1, B1 and G1. */
    public static Interference onL1(double decibels) {
      return new Interference(decibels, 1550e6, 1610e6);
    }

    public static Interference onAllBands(double decibels) {
      return new Interference(decibels, 0, Double.POSITIVE_INFINITY);
    }
  }

  record SystemLost(GnssSystem system) implements Effect {}

  record SignalLost(Signal signal) implements Effect {}

  /** Nothing is received below this elevation. */
  record Obstruction(double elevationDegrees) implements Effect {}

  /** The multipath is this many times its usual size. */
  record Reflections(double factor) implements Effect {}

  /** Each satellite between two elevations slips with this chance an epoch, unflagged. */
  record RandomSlips(double chance, double lowDegrees, double highDegrees) implements Effect {
    public RandomSlips(double chance) {
      this(chance, 0, 90);
    }
  }

  /** The antenna moves at this many metres a second, and stays where it has got to. */
  record Motion(Enu velocity) implements Effect {}

  /** The station names another antenna. */
  record AntennaChange(String type) implements Effect {}

  /** On the wire: epochs come this much later. */
  record Delay(double seconds) implements Effect {}

  /** On the wire: this share of the epochs is followed by a frame that fails its CRC. */
  record Corruption(double share) implements Effect {}

  /** Happens once, at the fault's start, and its result stays. */
  sealed interface Sudden extends Effect {}

  /** One signal's phase jumps. Half a cycle is allowed. */
  record PhaseJump(Satellite satellite, Signal signal, double cycles, boolean flagged)
      implements Sudden {}

  /** The receiver resets its clock, and shows that in the code, the phase or both. */
  record ClockReset(int milliseconds, boolean code, boolean phase) implements Sudden {}

  /** A satellite's clock jumps, and its ephemeris does not say so. */
  record SatelliteClockJump(Satellite satellite, double meters) implements Sudden {}

  record AntennaStep(Enu meters) implements Sudden {}
}
