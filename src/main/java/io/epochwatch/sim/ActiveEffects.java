package io.epochwatch.sim;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The simulated faults ({@link Effect}s) that are active at one epoch of a {@link Scenario}. The
 * simulator asks it for their combined result, such as the total interference on a frequency.
 */
record ActiveEffects(List<Effect> effects) {
  <T extends Effect> List<T> all(Class<T> kind) {
    return effects.isEmpty()
        ? List.of()
        : effects.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  <T extends Effect> double sum(Class<T> kind, ToDoubleFunction<T> amount) {
    double sum = 0;
    for (T effect : all(kind)) {
      sum += amount.applyAsDouble(effect);
    }
    return sum;
  }

  boolean hides(Satellite satellite, Signal signal, SatellitePass.Ray ray) {
    for (Effect effect : effects) {
      if ((effect instanceof Effect.SystemLost lost && lost.system() == signal.system())
          || (effect instanceof Effect.SignalLost one && one.signal() == signal)
          || (effect instanceof Effect.SatelliteLost gone && gone.satellite() == satellite)
          || (effect instanceof Effect.LowCostReceiver && !isLowCost(signal))
          || (effect instanceof Effect.Wall wall && wall.blocks(ray))
          || (effect instanceof Effect.Obstruction ring
              && ray.elevationDegrees() < ring.elevationDegrees())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isLowCost(Signal signal) {
    return switch (signal.system()) {
      case GPS -> signal.band() != 5 && signal.attribute() != 'W';
      case GALILEO -> signal.band() != 5;
      default -> signal.band() != 6;
    };
  }

  double rotiTecuPerMinute() {
    return sum(Effect.Scintillation.class, Effect.Scintillation::rotiTecuPerMinute);
  }

  double interferenceDecibels(double frequencyHz) {
    return sum(
        Effect.Interference.class,
        jam -> frequencyHz >= jam.lowHz() && frequencyHz <= jam.highHz() ? jam.decibels() : 0);
  }

  double multipathFactor() {
    return 1 + sum(Effect.Reflections.class, reflections -> reflections.factor() - 1);
  }

  double slipChance(double elevationDegrees) {
    return sum(
        Effect.RandomSlips.class,
        slips ->
            elevationDegrees >= slips.lowDegrees() && elevationDegrees <= slips.highDegrees()
                ? slips.chance()
                : 0);
  }
}
