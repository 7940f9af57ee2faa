package io.epochwatch.orbit;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the ephemerides that may still be needed, one per satellite and reference time, and selects
 * the best for a given time. Implausible ones are refused. A precise (SP3) orbit is selected only
 * where no broadcast ephemeris is valid, because it has no health flags or group delays. The
 * selection depends only on the contents, never on earlier queries. Not thread-safe.
 */
public final class EphemerisStore {
  /** Room for a day of Galileo's, which come every ten minutes. */
  static final int MAX_PER_SATELLITE = 160;

  /**
   * Bounds the memory. Beyond this total, a satellite may hold only {@link
   * #RESERVED_PER_SATELLITE}.
   */
  static final int MAX_TOTAL = 8_192;

  static final int RESERVED_PER_SATELLITE = 3;

  /**
   * The period for which a selection is cached. It is shorter than any broadcast ephemeris's
   * validity, so one that is best at both ends of the period is best throughout.
   */
  private static final long SPAN_NANOS = 300 * GpsTime.NANOS_PER_SECOND;

  private static final Ephemeris[] NONE = {};

  /**
   * One list per satellite for broadcast ephemerides, then one per satellite for precise ones. Each
   * is in order of reference time.
   */
  private final Ephemeris[][] held = new Ephemeris[2 * Satellite.COUNT][];

  private int size;

  // Caches, which save a search for each of the many queries in an epoch.
  /** By satellite: the one that is best throughout the span, if that is known. */
  private final @Nullable Ephemeris[] cachedBest = new Ephemeris[Satellite.COUNT];

  private long spanStartNanos;
  private @Nullable List<Satellite> satellites;

  private final boolean limited;

  public EphemerisStore() {
    this(true);
  }

  private EphemerisStore(boolean limited) {
    this.limited = limited;
    Arrays.fill(held, NONE);
  }

  /** A store that evicts nothing, for a caller that bounds what it adds. */
  public static EphemerisStore unlimited() {
    return new EphemerisStore(false);
  }

  /** Returns whether the store changed: not for a repeat or an implausible ephemeris. */
  public boolean add(Ephemeris ephemeris) {
    if (!EphemerisCheck.isPlausible(ephemeris)) {
      return false;
    }
    int listIndex = listIndexOf(ephemeris);
    Ephemeris[] old = held[listIndex];
    int at = 0;
    while (at < old.length && old[at].referenceTime().isBefore(ephemeris.referenceTime())) {
      at++;
    }
    if (at < old.length && !old[at].referenceTime().isAfter(ephemeris.referenceTime())) {
      boolean replaces = replaces(ephemeris, old[at]);
      if (replaces) {
        old[at] = ephemeris;
        put(listIndex, old);
      }
      return replaces;
    }
    List<Ephemeris> list = new ArrayList<>(Arrays.asList(old));
    list.add(at, ephemeris);
    if (limited && list.size() > (size < MAX_TOTAL ? MAX_PER_SATELLITE : RESERVED_PER_SATELLITE)) {
      list.remove(farthestEnd(list, at));
    }
    put(listIndex, list.toArray(NONE));
    return true;
  }

  /** The ephemeris to range with; null if none covers the time or the satellite is unhealthy. */
  public @Nullable Ephemeris select(Satellite satellite, GpsTime time) {
    Ephemeris nearest = nearest(satellite, time);
    return nearest != null && Orbits.canRange(nearest) ? nearest : null;
  }

  /** The best ephemeris that covers the time, healthy or not. */
  public @Nullable Ephemeris nearest(Satellite satellite, GpsTime time) {
    if (time.nanos() < spanStartNanos || time.nanos() >= spanStartNanos + SPAN_NANOS) {
      spanStartNanos = Math.floorDiv(time.nanos(), SPAN_NANOS) * SPAN_NANOS;
      Arrays.fill(cachedBest, null);
    }
    Ephemeris best = cachedBest[satellite.index()];
    if (best == null) {
      best = search(satellite, time);
      if (best != null && isBestThroughoutSpan(best)) {
        cachedBest[satellite.index()] = best;
      }
    }
    return best;
  }

  private boolean isBestThroughoutSpan(Ephemeris ephemeris) {
    Satellite satellite = ephemeris.satellite();
    return search(satellite, new GpsTime(spanStartNanos)) == ephemeris
        && search(satellite, new GpsTime(spanStartNanos + SPAN_NANOS - 1)) == ephemeris;
  }

  private @Nullable Ephemeris search(Satellite satellite, GpsTime time) {
    Ephemeris[] list = held[satellite.index()];
    int index = nearestIndex(list, time);
    if (index < 0) {
      list = held[Satellite.COUNT + satellite.index()];
      index = nearestIndex(list, time);
    }
    return index < 0 ? null : list[index];
  }

  /** Whether any precise ephemeris of the satellite is held. */
  public boolean hasPrecise(Satellite satellite) {
    return held[Satellite.COUNT + satellite.index()].length > 0;
  }

  /** Whether the satellite says that it is unhealthy; false where nothing is known. */
  public boolean isUnhealthy(Satellite satellite, GpsTime time) {
    Ephemeris nearest = nearest(satellite, time);
    return nearest != null && !Orbits.isHealthy(nearest);
  }

  /**
   * Removes the ephemerides that cannot be selected at or after a time, which the caller must
   * trust.
   */
  public void prune(GpsTime time) {
    for (int listIndex = 0; listIndex < held.length; listIndex++) {
      Ephemeris[] list = held[listIndex];
      if (list.length == 0) {
        continue;
      }
      int first = nearestIndex(list, time);
      if (first < 0) {
        first = 0;
        while (first < list.length && list[first].referenceTime().isBefore(time)) {
          first++;
        }
      }
      if (first > 0) {
        put(listIndex, Arrays.copyOfRange(list, first, list.length));
      }
    }
  }

  /** The broadcast ones and then the precise ones, in order of satellite and time. */
  public List<Ephemeris> all() {
    List<Ephemeris> all = new ArrayList<>(size);
    for (Ephemeris[] list : held) {
      Collections.addAll(all, list);
    }
    return all;
  }

  /** Fills an empty store with what {@link #all} gave, free of the limits that adding applies. */
  public void restore(List<Ephemeris> all) {
    for (Ephemeris ephemeris : all) {
      int listIndex = listIndexOf(ephemeris);
      Ephemeris[] list = Arrays.copyOf(held[listIndex], held[listIndex].length + 1);
      list[list.length - 1] = ephemeris;
      put(listIndex, list);
    }
  }

  /** The satellites that have an ephemeris, of whatever age and health, in order. */
  public List<Satellite> satellites() {
    if (satellites == null) {
      satellites =
          IntStream.range(0, Satellite.COUNT)
              .filter(index -> held[index].length + held[Satellite.COUNT + index].length > 0)
              .mapToObj(Satellite::ofIndex)
              .toList();
    }
    return satellites;
  }

  private static int listIndexOf(Ephemeris ephemeris) {
    return ephemeris.satellite().index()
        + (ephemeris instanceof PreciseEphemeris ? Satellite.COUNT : 0);
  }

  private void put(int listIndex, Ephemeris[] list) {
    cachedBest[listIndex % Satellite.COUNT] = null;
    satellites = list.length == 0 || held[listIndex].length == 0 ? null : satellites;
    size += list.length - held[listIndex].length;
    held[listIndex] = list.length == 0 ? NONE : list;
  }

  /**
   * The index to evict from a full list: the end that is farther in time from the new entry. The
   * new entry always stays, so wrongly dated records cannot keep a good one out.
   */
  private static int farthestEnd(List<Ephemeris> list, int newcomer) {
    GpsTime time = list.get(newcomer).referenceTime();
    int last = list.size() - 1;
    double before = time.secondsSince(list.get(0).referenceTime());
    return before > list.get(last).referenceTime().secondsSince(time) ? 0 : last;
  }

  /**
   * Whether a new ephemeris replaces one with the same reference time. Normally it does. Between
   * Galileo's I/NAV and F/NAV, which report on different signals, an unhealthy one wins, and
   * otherwise I/NAV, which has both group delays. A missing accuracy does not count as unhealthy
   * here, because some receivers never fill it in for F/NAV.
   */
  private static boolean replaces(Ephemeris next, Ephemeris old) {
    if (next instanceof KeplerEphemeris a
        && old instanceof KeplerEphemeris b
        && a.message() != b.message()) {
      boolean healthy = a.health() == 0;
      return healthy == (b.health() == 0) ? a.message() == KeplerEphemeris.Message.INAV : !healthy;
    }
    return !next.equals(old);
  }

  private static int nearestIndex(Ephemeris[] list, GpsTime time) {
    int next = 0;
    while (next < list.length && !list[next].referenceTime().isAfter(time)) {
      next++;
    }
    boolean earlierCovers = next > 0 && Orbits.covers(list[next - 1], time);
    if (next == list.length || !Orbits.covers(list[next], time)) {
      return earlierCovers ? next - 1 : -1;
    }
    if (!earlierCovers) {
      return next;
    }
    long age = time.nanos() - list[next - 1].referenceTime().nanos();
    long lead = list[next].referenceTime().nanos() - time.nanos();
    // A Galileo orbit decays much faster before its reference time than after it.
    int leadWeight = list[next].satellite().system() == GnssSystem.GALILEO ? 8 : 1;
    return lead * leadWeight <= age ? next : next - 1;
  }
}
