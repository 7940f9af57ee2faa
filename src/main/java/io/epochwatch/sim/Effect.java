package io.epochwatch.sim;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;

/**
 * A kind of fault that the simulator can apply to a station, such as interference, an outage or a
 * moved antenna. A {@link Fault} says when the effect is active.
 */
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

  /**
   * An obstacle in a sector of the sky, up to an elevation. It weakens signals behind its upper
   * half by {@code decibels}, and blocks those behind its lower half.
   */
  record Wall(double azimuthDegrees, double widthDegrees, double elevationDegrees, double decibels)
      implements Effect {
    boolean shades(SatellitePass.Ray ray) {
      double turn = Math.IEEEremainder(ray.azimuthDegrees() - azimuthDegrees, 360);
      return Math.abs(turn) < widthDegrees / 2 && ray.elevationDegrees() < elevationDegrees;
    }

    boolean blocks(SatellitePass.Ray ray) {
      return shades(ray) && ray.elevationDegrees() < elevationDegrees / 2;
    }
  }

  /**
   * Trees cover half of the sky, highest in the east. Signals behind them are weak, fade, lose
   * lock, slip and have metres of multipath.
   */
  record Foliage() implements Effect {}

  /** The receiver tracks two open signals of each system, as a low-cost one does. */
  record LowCostReceiver() implements Effect {}

  /**
   * The ionosphere is turbulent: on every satellite TEC varies with this ROTI at 30 s, and signals
   * fade, slip and have noisier codes in proportion. A storm has 1 to 3 TECU/min.
   */
  record Scintillation(double rotiTecuPerMinute) implements Effect {}

  /**
   * A solar flare: vertical TEC grows at this rate on every satellite. The increase remains
   * afterwards.
   */
  record Flare(double tecuPerMinute) implements Effect {}

  /**
   * A satellite's clock drifts from its ephemeris. The accumulated error remains when the fault
   * ends.
   */
  record SatelliteClockDrift(Satellite satellite, double metersPerSecond) implements Effect {}

  /** All of a satellite's signals are weaker by so much. */
  record SatellitePower(Satellite satellite, double decibels) implements Effect {}

  /** A satellite sends nothing. */
  record SatelliteLost(Satellite satellite) implements Effect {}

  /** The multipath is this many times its usual size. */
  record Reflections(double factor) implements Effect {}

  /**
   * Each satellite between two elevations has an unflagged cycle slip with this probability at each
   * epoch.
   */
  record RandomSlips(double chance, double lowDegrees, double highDegrees) implements Effect {
    public RandomSlips(double chance) {
      this(chance, 0, 90);
    }
  }

  /** The antenna moves at this velocity in metres a second, and stays at its new position. */
  record Motion(Enu velocity) implements Effect {}

  /** The antenna swings about its place, as in an earthquake. */
  record Shaking(Enu amplitudeMeters, double periodSeconds) implements Effect {}

  /** The position that the station declares is off by so much. */
  record WrongPosition(Enu meters) implements Effect {}

  /** The station names another antenna. */
  record AntennaChange(String type) implements Effect {}

  /** On the wire: epochs come this much later. */
  record Delay(double seconds) implements Effect {}

  /** On the wire: this share of the epochs is followed by a frame that fails its CRC. */
  record Corruption(double share) implements Effect {}

  /** An effect that happens once, at the fault's start, and is not undone. */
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
