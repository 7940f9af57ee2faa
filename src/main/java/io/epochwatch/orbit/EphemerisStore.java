package io.epochwatch.orbit;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.SatelliteTable;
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

  // Each satellite's list is in order of reference time, and is never empty.
  private final SatelliteTable<Ephemeris[]> broadcast = new SatelliteTable<>();
  private final SatelliteTable<Ephemeris[]> precise = new SatelliteTable<>();

  private int size;

  // Caches, which save a search for each of the many queries in an epoch.
  /** By satellite: the one that is best throughout the span, if that is known. */
  private final SatelliteTable<Ephemeris> cachedBest = new SatelliteTable<>();

  private long spanStartNanos;
  private @Nullable List<Satellite> satellites;

  private final boolean limited;

  public EphemerisStore() {
    this(true);
  }

  private EphemerisStore(boolean limited) {
    this.limited = limited;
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
    SatelliteTable<Ephemeris[]> table = tableOf(ephemeris);
    Ephemeris[] old = listOf(table, ephemeris.satellite());
    int at = 0;
    while (at < old.length && old[at].referenceTime().isBefore(ephemeris.referenceTime())) {
      at++;
    }
    if (at < old.length && !old[at].referenceTime().isAfter(ephemeris.referenceTime())) {
      boolean replaces = replaces(ephemeris, old[at]);
      if (replaces) {
        old[at] = ephemeris;
        put(table, ephemeris.satellite(), old);
      }
      return replaces;
    }
    List<Ephemeris> list = new ArrayList<>(Arrays.asList(old));
    list.add(at, ephemeris);
    if (limited && list.size() > (size < MAX_TOTAL ? MAX_PER_SATELLITE : RESERVED_PER_SATELLITE)) {
      list.remove(farthestEnd(list, at));
    }
    put(table, ephemeris.satellite(), list.toArray(NONE));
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
      cachedBest.clear();
    }
    Ephemeris best = cachedBest.find(satellite);
    if (best == null) {
      best = search(satellite, time);
      if (best != null && isBestThroughoutSpan(best)) {
        cachedBest.put(satellite, best);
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
    Ephemeris[] list = listOf(broadcast, satellite);
    int index = nearestIndex(list, time);
    if (index < 0) {
      list = listOf(precise, satellite);
      index = nearestIndex(list, time);
    }
    return index < 0 ? null : list[index];
  }

  /** Whether any precise ephemeris of the satellite is held. */
  public boolean hasPrecise(Satellite satellite) {
    return precise.find(satellite) != null;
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
    broadcast.forEach((satellite, list) -> prune(broadcast, satellite, time));
    precise.forEach((satellite, list) -> prune(precise, satellite, time));
  }

  private void prune(SatelliteTable<Ephemeris[]> table, Satellite satellite, GpsTime time) {
    Ephemeris[] list = listOf(table, satellite);
    int first = nearestIndex(list, time);
    if (first < 0) {
      first = 0;
      while (first < list.length && list[first].referenceTime().isBefore(time)) {
        first++;
      }
    }
    if (first > 0) {
      put(table, satellite, Arrays.copyOfRange(list, first, list.length));
    }
  }

  /** The broadcast ones and then the precise ones, in order of satellite and time. */
  public List<Ephemeris> all() {
    List<Ephemeris> all = new ArrayList<>(size);
    broadcast.forEach((satellite, list) -> Collections.addAll(all, list));
    precise.forEach((satellite, list) -> Collections.addAll(all, list));
    return all;
  }

  /** Fills an empty store with what {@link #all} gave, free of the limits that adding applies. */
  public void restore(List<Ephemeris> all) {
    for (Ephemeris ephemeris : all) {
      Ephemeris[] old = listOf(tableOf(ephemeris), ephemeris.satellite());
      Ephemeris[] list = Arrays.copyOf(old, old.length + 1);
      list[old.length] = ephemeris;
      put(tableOf(ephemeris), ephemeris.satellite(), list);
    }
  }

  /** The satellites that have an ephemeris, of whatever age and health, in order. */
  public List<Satellite> satellites() {
    if (satellites == null) {
      satellites =
          IntStream.range(0, Satellite.COUNT)
              .mapToObj(Satellite::ofIndex)
              .filter(satellite -> broadcast.find(satellite) != null || hasPrecise(satellite))
              .toList();
    }
    return satellites;
  }

  private SatelliteTable<Ephemeris[]> tableOf(Ephemeris ephemeris) {
    return ephemeris instanceof PreciseEphemeris ? precise : broadcast;
  }

  private static Ephemeris[] listOf(SatelliteTable<Ephemeris[]> table, Satellite satellite) {
    Ephemeris[] list = table.find(satellite);
    return list == null ? NONE : list;
  }

  private void put(SatelliteTable<Ephemeris[]> table, Satellite satellite, Ephemeris[] list) {
    int before = listOf(table, satellite).length;
    cachedBest.put(satellite, null);
    satellites = list.length == 0 || before == 0 ? null : satellites;
    size += list.length - before;
    table.put(satellite, list.length == 0 ? null : list);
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
