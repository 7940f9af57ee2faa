package io.epochwatch.sim;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The full description of one simulated station: its random seed, position, start, interval and
 * scripted faults. The same scenario always gives the same data. Start from {@link #healthy} and
 * add faults with {@link #with}.
 *
 * @param sendsEphemerides whether its records and its stream include ephemerides
 * @param repeatSeconds the faults repeat after this long; infinite for never
 */
public record Scenario(
    long seed,
    Vector3 position,
    GpsTime start,
    double intervalSeconds,
    boolean sendsEphemerides,
    List<Fault> faults,
    double repeatSeconds) {
  public Scenario {
    faults = List.copyOf(faults);
  }

  /** A healthy station at 1 Hz, somewhere between 55° S and 65° N as the seed decides. */
  public static Scenario healthy(long seed, GpsTime start) {
    SplittableRandom random = new SplittableRandom(seed);
    Geodetic place =
        Geodetic.ofDegrees(
            random.nextDouble(-55, 65), random.nextDouble(-180, 180), random.nextDouble(0, 1500));
    return new Scenario(seed, place.toEcef(), start, 1, true, List.of(), Double.POSITIVE_INFINITY);
  }

  public Scenario at(double latitudeDegrees, double longitudeDegrees) {
    Vector3 place = Geodetic.ofDegrees(latitudeDegrees, longitudeDegrees, 200).toEcef();
    return new Scenario(
        seed, place, start, intervalSeconds, sendsEphemerides, faults, repeatSeconds);
  }

  public Scenario every(double seconds) {
    return new Scenario(seed, position, start, seconds, sendsEphemerides, faults, repeatSeconds);
  }

  public Scenario withoutEphemerides() {
    return new Scenario(seed, position, start, intervalSeconds, false, faults, repeatSeconds);
  }

  /** With these faults besides those that it has. */
  public Scenario with(Fault... more) {
    List<Fault> all = new ArrayList<>(faults);
    Collections.addAll(all, more);
    return new Scenario(
        seed, position, start, intervalSeconds, sendsEphemerides, all, repeatSeconds);
  }

  /** Makes the station a low-cost receiver among trees, for the whole scenario. */
  public Scenario obstructed() {
    return with(
        new Fault(0, Double.POSITIVE_INFINITY, new Effect.Foliage()),
        new Fault(0, Double.POSITIVE_INFINITY, new Effect.LowCostReceiver()));
  }

  public Scenario repeating(double seconds) {
    return new Scenario(seed, position, start, intervalSeconds, sendsEphemerides, faults, seconds);
  }

  /** The time tag of an epoch, counted from zero. */
  public GpsTime timeOf(long epoch) {
    return new GpsTime(start.nanos() + epoch * Math.round(intervalSeconds * 1e9));
  }

  ActiveEffects conditionsOf(long epoch) {
    double seconds = epoch * intervalSeconds % repeatSeconds;
    List<Effect> acting = new ArrayList<>();
    for (Fault fault : faults) {
      if (fault.actsAt(seconds, intervalSeconds)) {
        acting.add(fault.effect());
      }
    }
    return new ActiveEffects(acting);
  }
}
