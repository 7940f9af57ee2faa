package io.epochwatch.network.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds clusters of affected stations that are too dense to be chance, with a spatial scan
 * statistic (Bernoulli model, circular zones). The interference and ionosphere rules use it, since
 * a large network always has some unrelated faults.
 *
 * <p>Circles of up to 1,000 km are grown around each affected station. For a circle that holds
 * {@code n} stations, {@code k} of them affected, in a network of {@code N}:
 *
 * <pre>score = (k − 1) ln(p / q) + (n − k) ln((1 − p) / (1 − q)) − ln(N q)</pre>
 *
 * <p>The first two terms are the log-likelihood ratio of a common cause, which affects the share
 * {@code p = 0.8}, against the failure rate {@code q} outside the circle. By chance, such a ratio
 * reaches a value r with a probability of at most 1/r, however far the circle grows. The last term
 * corrects for the number of centres that chance provides. The best circle is a cluster if its
 * score exceeds ln 50,000.
 */
final class SpatialScanStatistic {
  static final int FEWEST = 3;

  /**
   * The largest circle. A jammer on an airliner reaches 400 km in every direction, and a storm's
   * patches are as wide.
   */
  static final double REACH_KILOMETERS = 1000;

  /**
   * The share of the stations in a cluster that are affected. Hills and buildings shield the rest.
   */
  private static final double HIT_SHARE = 0.8;

  /** The accepted number of chance clusters per search. */
  private static final double FALSE_CLUSTERS = 2e-5;

  /**
   * The failure rate has a prior of one in this many stations, since a small network cannot
   * estimate it.
   */
  private static final int PRIOR_STATIONS = 200;

  /**
   * Caps the failure rate outside the circle. A higher rate means that the common cause extends
   * beyond the circle.
   */
  private static final double LARGEST_BACKGROUND = 0.1;

  /**
   * Two stations are neighbours if at most this many stations are closer to the first, itself
   * included.
   */
  private static final int NEAREST = 6;

  /** A cluster does not grow to a station that is more than this many times its radius away. */
  private static final double LONGEST_LEAP = 3;

  /** A cluster may always grow by this distance, however small it is. */
  private static final double NEAR_KILOMETERS = 100;

  private final List<StationEvidence> capable;

  /** {@code capable} holds all stations that have a known position and could detect the symptom. */
  SpatialScanStatistic(List<StationEvidence> capable) {
    this.capable = capable;
  }

  /** Returns the clusters among the affected stations. No station is in two of them. */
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

  /**
   * Whether a station is a neighbour of the group's nearest member, and within {@code
   * reachKilometers} of it.
   */
  boolean borders(StationEvidence station, List<StationEvidence> group, double reachKilometers) {
    double kilometers = group.stream().mapToDouble(station::kilometersTo).min().orElse(Double.NaN);
    return kilometers <= reachKilometers && !isCrowded(station, kilometers, NEAREST);
  }

  /** How far from a group of this radius a station may lie that belongs to it. */
  static double leapKilometers(double radiusKilometers) {
    return Math.min(REACH_KILOMETERS, Math.max(NEAR_KILOMETERS, LONGEST_LEAP * radiusKilometers));
  }

  /** Whether any station of one group is within this distance of any station of the other. */
  static boolean areWithin(
      List<StationEvidence> some, List<StationEvidence> others, double kilometers) {
    return some.stream()
        .anyMatch(one -> others.stream().anyMatch(other -> one.kilometersTo(other) <= kilometers));
  }

  /**
   * Returns the affected stations in the best circle around the seed, or none if no circle is
   * significant.
   */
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

  /** Computes the score in the class comment, where k is {@code hit} and n is {@code inside}. */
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

  /**
   * Whether more than {@code most} stations, including the centre, are closer to it than this
   * distance.
   */
  private boolean isCrowded(StationEvidence centre, double kilometers, int most) {
    int nearer = 0;
    for (int i = 0; i < capable.size() && nearer <= most; i++) {
      nearer += centre.kilometersTo(capable.get(i)) < kilometers ? 1 : 0;
    }
    return nearer > most;
  }
}
