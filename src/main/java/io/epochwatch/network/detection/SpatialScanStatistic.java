package io.epochwatch.network.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds afflicted stations that lie closer together than chance allows.
 *
 * <p>A circle grows from an afflicted station. Each station that it takes in is evidence: an
 * afflicted one for a common cause, a sound one against it. Their likelihood ratio compares "four
 * in five here are hit" with "they fail as often as the stations elsewhere". By chance alone it
 * ever reaches a value r with a probability of at most 1/r, however far the circle grows.
 */
final class SpatialScanStatistic {
  static final int FEWEST = 3;

  /** A jammer on an airliner has a horizon of 400 km, and a storm's patches are as wide. */
  static final double REACH_KILOMETERS = 1000;

  /** Hills and buildings shield some stations. */
  private static final double HIT_SHARE = 0.8;

  /** The clusters that chance may give among one set of afflicted stations. */
  private static final double FALSE_CLUSTERS = 2e-5;

  /** A small network cannot tell how often its stations fail, and starts from one in so many. */
  private static final int PRIOR_STATIONS = 200;

  /** More failures than this share are not unrelated: the same cause reaches beyond the circle. */
  private static final double LARGEST_BACKGROUND = 0.1;

  /** A station is near another if fewer stations than this lie nearer to it. */
  private static final int NEAREST = 6;

  /** A cluster does not leap to a station that lies this many times its radius away. */
  private static final double LONGEST_LEAP = 3;

  /** Within this, all stations are near each other, however small the cluster. */
  private static final double NEAR_KILOMETERS = 100;

  private final List<StationEvidence> capable;

  /** {@code capable} are all stations that have a place and would show the affliction. */
  SpatialScanStatistic(List<StationEvidence> capable) {
    this.capable = capable;
  }

  /** No station is in two of them. */
  List<List<StationEvidence>> clusters(List<StationEvidence> affected) {
    List<List<StationEvidence>> clusters = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (StationEvidence seed : affected.size() < FEWEST ? List.<StationEvidence>of() : affected) {
      if (!taken.contains(seed.name())) {
        List<StationEvidence> cluster = new ArrayList<>(clusterAbout(seed, affected));
        cluster.removeIf(station -> !taken.add(station.name()));
        if (!cluster.isEmpty()) {
          clusters.add(cluster);
        }
      }
    }
    return clusters;
  }

  /** Whether a station lies at the edge of a group, and within so many kilometres of it. */
  boolean borders(StationEvidence station, List<StationEvidence> group, double reachKilometers) {
    double kilometers = group.stream().mapToDouble(station::kilometersTo).min().orElse(Double.NaN);
    return kilometers <= reachKilometers && !isCrowded(station, kilometers, NEAREST);
  }

  /** How far from a group of this radius a station may lie that belongs to it. */
  static double leapKilometers(double radiusKilometers) {
    return Math.min(REACH_KILOMETERS, Math.max(NEAR_KILOMETERS, LONGEST_LEAP * radiusKilometers));
  }

  /** Whether any station of one group lies so near to any of the other. */
  static boolean areWithin(
      List<StationEvidence> some, List<StationEvidence> others, double kilometers) {
    return some.stream()
        .anyMatch(one -> others.stream().anyMatch(other -> one.kilometersTo(other) <= kilometers));
  }

  /** Empty if there is none. */
  private List<StationEvidence> clusterAbout(StationEvidence seed, List<StationEvidence> affected) {
    List<StationEvidence> near = new ArrayList<>(affected);
    near.removeIf(station -> seed.kilometersTo(station) > REACH_KILOMETERS);
    near.sort(Comparator.comparingDouble(seed::kilometersTo));
    double[] radii = near.stream().mapToDouble(seed::kilometersTo).toArray();
    if (near.size() < FEWEST || isCrowded(seed, radii[FEWEST - 1], FEWEST * NEAREST)) {
      return List.of();
    }
    int[] inside = countWithin(seed, radii);
    int best = 0;
    double bestScore = -StrictMath.log(FALSE_CLUSTERS);
    for (int hit = FEWEST; hit <= radii.length; hit++) {
      if (best > 0 && radii[hit - 1] > leapKilometers(radii[best - 1])) {
        break;
      }
      double score = score(hit, inside[hit - 1], affected.size());
      if (score > bestScore) {
        best = hit;
        bestScore = score;
      }
    }
    return near.subList(0, best);
  }

  /** The logarithm of the likelihood ratio over the number of circles that chance could try. */
  private double score(int hit, int inside, int affected) {
    double background =
        Math.min(
            LARGEST_BACKGROUND,
            (affected - hit + 1.0) / (capable.size() - inside + PRIOR_STATIONS));
    return (hit - 1) * StrictMath.log(HIT_SHARE / background)
        + Math.max(0, inside - hit) * StrictMath.log((1 - HIT_SHARE) / (1 - background))
        - StrictMath.log(capable.size() * background);
  }

  /** For each of some ascending radii, the stations that lie no farther from the centre. */
  private int[] countWithin(StationEvidence centre, double[] radii) {
    int[] counts = new int[radii.length];
    for (StationEvidence station : capable) {
      double kilometers = centre.kilometersTo(station);
      // Stations on one site have equal radii, and the first of them must count them all.
      int at = Arrays.binarySearch(radii, Math.nextDown(kilometers));
      int first = at < 0 ? -at - 1 : at;
      if (first < radii.length) {
        counts[first]++;
      }
    }
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
    return counts;
  }

  /** Whether more than so many stations, itself included, lie nearer than a distance. */
  private boolean isCrowded(StationEvidence centre, double kilometers, int most) {
    int nearer = 0;
    for (int i = 0; i < capable.size() && nearer <= most; i++) {
      nearer += centre.kilometersTo(capable.get(i)) < kilometers ? 1 : 0;
    }
    return nearer > most;
  }
}
