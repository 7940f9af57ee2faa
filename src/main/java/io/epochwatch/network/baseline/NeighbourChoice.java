package io.epochwatch.network.baseline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Chooses the pairs of stations between which baselines are measured, for the check of coordinates.
 * Each station that has usable data is joined to its four nearest such stations within 300 km. A
 * baseline is kept while either end is among the other's six nearest, so that stations which come
 * and go do not cost their neighbours a day of data. A baseline to a silent station is kept until
 * its last solution expires, after a day.
 */
final class NeighbourChoice {
  /** Beyond this, broadcast orbits and the tides of the solid Earth would cost centimetres. */
  static final double LONGEST_METERS = 300e3;

  /**
   * With four, a station is still in the majority if two of its neighbours are wrong in the same
   * way.
   */
  private static final int CHOSEN = 4;

  private static final int KEPT = 6;

  private NeighbourChoice() {}

  /** Adds and removes baselines. The stations are in order of name. */
  static void update(Collection<NetworkStation> stations, long window) {
    List<NetworkStation> active = new ArrayList<>(stations);
    active.removeIf(station -> !station.isActive(window));
    Map<NetworkStation, List<NetworkStation>> nearest = new HashMap<>();
    for (NetworkStation station : active) {
      List<NetworkStation> others = nearestOf(station, active);
      nearest.put(station, others);
      others.subList(0, Math.min(CHOSEN, others.size())).forEach(other -> join(station, other));
    }
    for (NetworkStation station : stations) {
      station.baselines.values().removeIf(baseline -> !isKept(baseline, nearest));
    }
  }

  /**
   * Returns the baseline between two stations, which is added if it is missing. It runs from the
   * earlier name to the later.
   */
  static Baseline join(NetworkStation one, NetworkStation other) {
    Baseline baseline = one.baselines.get(other.name);
    if (baseline == null) {
      baseline =
          one.name.compareTo(other.name) < 0 ? new Baseline(one, other) : new Baseline(other, one);
      one.baselines.put(other.name, baseline);
      other.baselines.put(one.name, baseline);
    }
    return baseline;
  }

  private static boolean isKept(
      Baseline baseline, Map<NetworkStation, List<NetworkStation>> nearest) {
    List<NetworkStation> ofFrom = nearest.get(baseline.from);
    List<NetworkStation> ofTo = nearest.get(baseline.to);
    return (ofFrom == null || ofTo == null)
        ? baseline.mean() != null
        : ofFrom.contains(baseline.to) || ofTo.contains(baseline.from);
  }

  private static List<NetworkStation> nearestOf(
      NetworkStation station, List<NetworkStation> active) {
    List<NetworkStation> near = new ArrayList<>();
    for (NetworkStation other : active) {
      if (other != station && station.metersTo(other) <= LONGEST_METERS) {
        near.add(other);
      }
    }
    near.sort(Comparator.comparingDouble(station::metersTo));
    return List.copyOf(near.subList(0, Math.min(KEPT, near.size())));
  }
}
