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
 * A satellite's elevation as Anubis's counts take it: above the plane at right angles to the
 * Earth's radius, every 300 s, and linear in between.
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

  /** The nodes that lead from a rise up to the cover of a message. */
  private final BitSet beforeCover = new BitSet();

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
        node = covered <= until ? rise(sorted[i], covered, node) : covered;
      }
      for (; node <= until; node += STEP_NANOS) {
        boolean sick = everUnhealthy && messages.isUnhealthy(satellite, node + STEP_NANOS / 2);
        beforeCover.set(nodes, node < covered);
        add(node, elevationDegrees(sorted[i], node), sick);
      }
    }
    if (!messages.preciseOf(satellite).isEmpty()) {
      fillFrom(messages.preciseOf(satellite));
    }
  }

  /** Adds the nodes that precise orbits cover and no message does. */
  private void fillFrom(Collection<Ephemeris> precise) {
    record Node(double degrees, boolean unhealthy, boolean beforeCover) {}
    SortedMap<Long, Node> all = new TreeMap<>();
    for (int node = 0; node < nodes; node++) {
      all.put(nanos[node], new Node(degrees[node], unhealthy[node], beforeCover.get(node)));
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
        if ((known == null || known.beforeCover) && Orbits.covers(orbit, new GpsTime(node))) {
          all.put(
              node,
              new Node(elevationDegrees(orbit, node), known != null && known.unhealthy, false));
        }
      }
    }
    nodes = 0;
    for (Map.Entry<Long, Node> node : all.entrySet()) {
      beforeCover.set(nodes, node.getValue().beforeCover);
      add(node.getKey(), node.getValue().degrees, node.getValue().unhealthy);
    }
  }

  /**
   * A station hears a message only once the satellite is up, so a pass may begin before the cover
   * does. Returns the node before such a rise, if it is near; else the cover's first node.
   */
  private long rise(Ephemeris message, long covered, long earliest) {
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

  private void add(long node, double elevationDegrees, boolean sick) {
    if (nodes == nanos.length) {
      nanos = Arrays.copyOf(nanos, 2 * nodes);
      degrees = Arrays.copyOf(degrees, 2 * nodes);
      unhealthy = Arrays.copyOf(unhealthy, 2 * nodes);
    }
    nanos[nodes] = node;
    degrees[nodes] = elevationDegrees;
    unhealthy[nodes++] = sick;
  }

  /** The node that begins the step around this time, or -1. Quick for times in order. */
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

  /** The times above an elevation, within the period and the messages' cover. */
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
   * The passes above the horizon as Anubis's reports list them. Any crossing ends an open pass,
   * even a rise. So a pass runs on below the horizon if its setting lies in the period's first step
   * or outside the messages' cover. A setting in the last step before a hole in the cover also
   * begins a pass.
   */
  List<SamplingAndGaps.Stretch> alternatingPasses(boolean healthyOnly) {
    List<SamplingAndGaps.Stretch> passes = new ArrayList<>();
    boolean open = false;
    long rise = 0;
    int last = -1;
    for (int node = 0; node < nodes; node++) {
      if (!continues(node) || beforeCover.get(node)) {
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
