package io.epochwatch.anubis.figures;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.orbit.EphemerisCheck;
import io.epochwatch.orbit.Orbits;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds the broadcast ephemerides and precise orbits of an Anubis report, by satellite and time,
 * without duplicates. The report takes its elevations, satellite health and message counts from
 * them.
 */
public final class NavigationMessages {
  /** Messages that share a time, such as Galileo's two, get neighbouring keys. */
  private static final int KINDS = KeplerEphemeris.Message.values().length;

  private final Map<Satellite, NavigableMap<Long, Ephemeris>> bySatellite = new TreeMap<>();

  /**
   * Precise orbits are kept apart, because they do not enter the message counts or the health rows.
   */
  private final Map<Satellite, NavigableMap<Long, Ephemeris>> precise = new TreeMap<>();

  /**
   * Adds an orbit unless it is implausible. As in Anubis, SBAS satellites are listed but their
   * messages are not used.
   */
  void add(Ephemeris ephemeris) {
    if (ephemeris instanceof PreciseEphemeris) {
      if (EphemerisCheck.isPlausible(ephemeris)) {
        precise
            .computeIfAbsent(ephemeris.satellite(), unused -> new TreeMap<>())
            .put(ephemeris.referenceTime().nanos(), ephemeris);
      }
      return;
    }
    NavigableMap<Long, Ephemeris> own =
        bySatellite.computeIfAbsent(ephemeris.satellite(), unused -> new TreeMap<>());
    int kind = ephemeris instanceof KeplerEphemeris kepler ? kepler.message().ordinal() : 0;
    Long key = ephemeris.referenceTime().nanos() + kind;
    if (ephemeris.satellite().system() != GnssSystem.SBAS
        && !own.containsKey(key)
        && EphemerisCheck.isPlausible(ephemeris)) {
      own.put(key, ephemeris);
    }
  }

  /** How long before and after its reference time Anubis uses a message. */
  static long validityNanos(GnssSystem system) {
    return nominalValidityNanos(system) * 6 / 5;
  }

  static long nominalValidityNanos(GnssSystem system) {
    return GpsTime.NANOS_PER_SECOND
        * switch (system) {
          case GPS, NAVIC -> 7_200;
          case GALILEO -> 14_400;
          case BEIDOU, QZSS -> 3_600;
          case GLONASS -> 900;
          case SBAS -> 360;
        };
  }

  /** In order of time. */
  Collection<Ephemeris> of(Satellite satellite) {
    return messages(satellite).values();
  }

  /** In order of time. */
  Collection<Ephemeris> preciseOf(Satellite satellite) {
    return precise.getOrDefault(satellite, Collections.emptyNavigableMap()).values();
  }

  private NavigableMap<Long, Ephemeris> messages(Satellite satellite) {
    return bySatellite.getOrDefault(satellite, Collections.emptyNavigableMap());
  }

  /** The system's satellites that have a message, in order. */
  public List<Satellite> satellites(GnssSystem system) {
    return bySatellite.keySet().stream().filter(each -> each.system() == system).toList();
  }

  /** The times of the system's messages in a period, each with the number of messages. */
  public SortedMap<Long, Integer> times(GnssSystem system, long fromNanos, long toNanos) {
    SortedMap<Long, Integer> times = new TreeMap<>();
    for (Satellite satellite : satellites(system)) {
      for (Ephemeris message : messages(satellite).subMap(fromNanos, toNanos + KINDS).values()) {
        long nanos = message.referenceTime().nanos();
        times.put(nanos, times.getOrDefault(nanos, 0) + 1);
      }
    }
    return times;
  }

  /** The satellite's next message, however far off, else its last one while that is fresh. */
  public @Nullable Ephemeris atOrAfter(Satellite satellite, long nanos) {
    Map.Entry<Long, Ephemeris> next = messages(satellite).ceilingEntry(nanos);
    if (next != null) {
      return next.getValue();
    }
    Map.Entry<Long, Ephemeris> last = messages(satellite).lastEntry();
    long freshNanos = validityNanos(satellite.system()) / 12 * 11;
    return last != null && nanos - last.getKey() <= freshNanos ? last.getValue() : null;
  }

  /**
   * Whether the satellite is unhealthy at this time. The next message decides, since that is being
   * broadcast. If none follows within the validity, the previous one decides.
   */
  boolean isUnhealthy(Satellite satellite, long nanos) {
    long validity = validityNanos(satellite.system());
    Map.Entry<Long, Ephemeris> entry = messages(satellite).ceilingEntry(nanos);
    if (entry == null || entry.getKey() - nanos > validity) {
      entry = messages(satellite).lowerEntry(nanos);
    }
    return entry != null
        && nanos - entry.getKey() <= validity
        && !Orbits.isHealthy(entry.getValue());
  }

  /** The number of messages with this one's satellite and time. */
  public int countWith(Ephemeris message) {
    long nanos = message.referenceTime().nanos();
    return messages(message.satellite()).subMap(nanos, nanos + KINDS).size();
  }
}
