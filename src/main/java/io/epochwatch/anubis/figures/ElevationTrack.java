package io.epochwatch.anubis.figures;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Orbits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One satellite's elevation over a report's period, and the passes that follow from it. Anubis
 * reports derive their expected observation counts from these passes.
 *
 * <p>It follows Anubis's method so that the counts agree. The elevation is geocentric: {@code
 * asin(s·r / (|s| |r|))} for the station's position r and the line of sight s. It is computed every
 * 300 s, at times called nodes, and interpolated linearly between them.
 */
final class ElevationTrack {
  private static final long STEP_NANOS = 300 * GpsTime.NANOS_PER_SECOND;

  private static final long LONGEST_LOOK_BACK_NANOS = 12 * STEP_NANOS;

  private final @Nullable Vector3 station;
  private final long fromNanos;
  private final long toNanos;
  private long[] nanos = new long[300];
  private double[] degrees = new double[nanos.length];
  private boolean[] unhealthy = new boolean[nanos.length];

  /** The nodes between a satellite's rise and the start of its first valid navigation message. */
  private final BitSet beforeValidity = new BitSet();

  private int nodes;
  private int cursor;

  /** Without a station position there are no elevations, but health is still known. */
  ElevationTrack(
      Satellite satellite,
      NavigationMessages messages,
      @Nullable Vector3 station,
      long fromNanos,
      long toNanos) {
    this.station = station;
    this.fromNanos = fromNanos;
    this.toNanos = toNanos;
    Ephemeris[] sorted = messages.of(satellite).toArray(new Ephemeris[0]);
    boolean everUnhealthy = false;
    for (Ephemeris message : sorted) {
      everUnhealthy |= !Orbits.isHealthy(message);
    }
    long validity = NavigationMessages.validityNanos(satellite.system());
    // The validity is extended only between messages, not before the first or after the last.
    long nominal = NavigationMessages.nominalValidityNanos(satellite.system());
    long node = Math.floorDiv(fromNanos, STEP_NANOS) * STEP_NANOS;
    for (int i = 0; i < sorted.length; i++) {
      long time = sorted[i].referenceTime().nanos();
      long until =
          Math.min(time + (i + 1 < sorted.length ? validity : nominal), toNanos + STEP_NANOS);
      if (i + 1 < sorted.length) {
        until = Math.min(until, time + (sorted[i + 1].referenceTime().nanos() - time) / 2);
      }
      long covered = -Math.floorDiv((i > 0 ? validity : nominal) - time, STEP_NANOS) * STEP_NANOS;
      if (covered > node) {
        node = covered <= until ? nodeBeforeRise(sorted[i], covered, node) : covered;
      }
      for (; node <= until; node += STEP_NANOS) {
        boolean isUnhealthy =
            everUnhealthy && messages.isUnhealthy(satellite, node + STEP_NANOS / 2);
        beforeValidity.set(nodes, node < covered);
        add(node, elevationDegrees(sorted[i], node), isUnhealthy);
      }
    }
    if (!messages.preciseOf(satellite).isEmpty()) {
      fillFrom(messages.preciseOf(satellite));
    }
  }

  /** Adds nodes from precise orbits where no navigation message is valid. */
  private void fillFrom(Collection<Ephemeris> precise) {
    record Node(double degrees, boolean unhealthy, boolean beforeValidity) {}
    SortedMap<Long, Node> all = new TreeMap<>();
    for (int node = 0; node < nodes; node++) {
      all.put(nanos[node], new Node(degrees[node], unhealthy[node], beforeValidity.get(node)));
    }
    for (Ephemeris orbit : precise) {
      long first =
          Math.max(
              fromNanos, orbit.referenceTime().plusSeconds(-Orbits.maxLeadSeconds(orbit)).nanos());
      long last =
          Math.min(
              toNanos + STEP_NANOS,
              orbit.referenceTime().plusSeconds(Orbits.maxAgeSeconds(orbit)).nanos());
      for (long node = Math.floorDiv(first, STEP_NANOS) * STEP_NANOS;
          node <= last;
          node += STEP_NANOS) {
        Node known = all.get(node);
        if ((known == null || known.beforeValidity) && Orbits.covers(orbit, new GpsTime(node))) {
          all.put(
              node,
              new Node(elevationDegrees(orbit, node), known != null && known.unhealthy, false));
        }
      }
    }
    nodes = 0;
    for (Map.Entry<Long, Node> node : all.entrySet()) {
      beforeValidity.set(nodes, node.getValue().beforeValidity);
      add(node.getKey(), node.getValue().degrees, node.getValue().unhealthy);
    }
  }

  /**
   * A station receives a message only after the satellite has risen, so a pass may begin before the
   * message is valid. Returns the last node before the rise if that is within the look-back, else
   * {@code covered}.
   */
  private long nodeBeforeRise(Ephemeris message, long covered, long earliest) {
    long limit = Math.max(earliest, covered - LONGEST_LOOK_BACK_NANOS);
    for (long node = covered; node >= limit; node -= STEP_NANOS) {
      if (!(elevationDegrees(message, node) > 0)) {
        return node;
      }
    }
    return covered;
  }

  private double elevationDegrees(Ephemeris message, long node) {
    if (station == null) {
      return Double.NaN;
    }
    Vector3 sight = Orbits.state(message, new GpsTime(node)).position().minus(station);
    return Math.toDegrees(Math.asin(sight.dot(station) / (sight.length() * station.length())));
  }

  private void add(long node, double elevationDegrees, boolean isUnhealthy) {
    if (nodes == nanos.length) {
      nanos = Arrays.copyOf(nanos, 2 * nodes);
      degrees = Arrays.copyOf(degrees, 2 * nodes);
      unhealthy = Arrays.copyOf(unhealthy, 2 * nodes);
    }
    nanos[nodes] = node;
    degrees[nodes] = elevationDegrees;
    unhealthy[nodes++] = isUnhealthy;
  }

  /**
   * The index of the node at or up to 300 s before this time, or -1. It is fastest for ascending
   * times.
   */
  private int nodeAt(long time) {
    if (cursor >= nodes || time < nanos[cursor] || time >= nanos[cursor] + STEP_NANOS) {
      int found = Arrays.binarySearch(nanos, 0, nodes, time - Math.floorMod(time, STEP_NANOS));
      if (found < 0) {
        return -1;
      }
      cursor = found;
    }
    return cursor;
  }

  private boolean continues(int node) {
    return node + 1 < nodes && nanos[node + 1] == nanos[node] + STEP_NANOS;
  }

  /** NaN where no message covers the time. */
  double degreesAt(long time) {
    int node = nodeAt(time);
    return node < 0 || !continues(node)
        ? Double.NaN
        : degrees[node]
            + (degrees[node + 1] - degrees[node]) * (double) (time - nanos[node]) / STEP_NANOS;
  }

  boolean isUnhealthyAt(long time) {
    int node = nodeAt(time);
    return node >= 0 && unhealthy[node];
  }

  /**
   * The intervals above an elevation mask, limited to the report's period and to the times with an
   * orbit.
   */
  List<SamplingAndGaps.Stretch> passes(double maskDegrees, boolean healthyOnly) {
    List<SamplingAndGaps.Stretch> passes = new ArrayList<>();
    long rise = 0;
    long set = -1;
    for (int node = 0; node < nodes; node++) {
      if (!continues(node) || (healthyOnly && unhealthy[node])) {
        continue;
      }
      double before = degrees[node] - maskDegrees;
      double after = degrees[node + 1] - maskDegrees;
      if (before >= 0 || after >= 0) {
        long crossing = crossingNanos(node, maskDegrees);
        long from = before >= 0 ? nanos[node] : crossing;
        if (from != set) {
          addClipped(rise, set, passes);
          rise = from;
        }
        set = after >= 0 ? nanos[node + 1] : crossing;
      }
    }
    addClipped(rise, set, passes);
    return passes;
  }

  /**
   * The passes above the horizon as Anubis's reports list them, including their errors. Any horizon
   * crossing ends an open pass, even a rise. So a pass continues below the horizon if the satellite
   * sets in the period's first step, or while no message is valid. If it sets in the last step
   * before a time without messages, that begins a pass.
   */
  List<SamplingAndGaps.Stretch> alternatingPasses(boolean healthyOnly) {
    List<SamplingAndGaps.Stretch> passes = new ArrayList<>();
    boolean open = false;
    long rise = 0;
    int last = -1;
    for (int node = 0; node < nodes; node++) {
      if (!continues(node) || beforeValidity.get(node)) {
        continue;
      }
      if (healthyOnly && unhealthy[node]) {
        if (open) {
          addClipped(rise, nanos[last + 1], passes);
        }
        open = false;
        last = -1;
        continue;
      }
      boolean adjoins = last >= 0 && last == node - 1;
      if (!open && last >= 0 && !adjoins && crossesHorizon(last)) {
        open = true;
        rise = crossingNanos(last, 0);
      }
      if (!open && (degrees[node] >= 0 || degrees[node + 1] >= 0)) {
        open = true;
        rise = riseNanos(node, healthyOnly);
      } else if (open && crossesHorizon(node)) {
        open = false;
        addClipped(rise, crossingNanos(node, 0), passes);
      }
      last = node;
    }
    if (open) {
      addClipped(rise, nanos[last + 1], passes);
    }
    return passes;
  }

  /** The rise of a satellite that is up in this step, extrapolated if it came shortly before. */
  private long riseNanos(int node, boolean healthyOnly) {
    if (nanos[node] <= fromNanos) {
      return fromNanos;
    }
    long crossing = crossingNanos(node, 0);
    boolean recovered = healthyOnly && node > 0 && unhealthy[node - 1];
    long earliest = nanos[node] - (recovered ? 0 : LONGEST_LOOK_BACK_NANOS);
    return degrees[node + 1] > degrees[node] && crossing >= earliest ? crossing : nanos[node];
  }

  private boolean crossesHorizon(int node) {
    return (degrees[node] >= 0) != (degrees[node + 1] >= 0);
  }

  /** Where the line through a step's two elevations meets the mask. */
  private long crossingNanos(int node, double maskDegrees) {
    double steps = (maskDegrees - degrees[node]) / (degrees[node + 1] - degrees[node]);
    return nanos[node] + (long) (STEP_NANOS * steps);
  }

  private void addClipped(long rise, long set, List<SamplingAndGaps.Stretch> passes) {
    if (Math.max(rise, fromNanos) <= Math.min(set, toNanos)) {
      passes.add(new SamplingAndGaps.Stretch(Math.max(rise, fromNanos), Math.min(set, toNanos)));
    }
  }
}
