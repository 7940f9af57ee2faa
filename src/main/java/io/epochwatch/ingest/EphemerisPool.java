package io.epochwatch.ingest;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.orbit.EphemerisCheck;
import io.epochwatch.orbit.EphemerisStore;
import io.epochwatch.orbit.Orbits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The validated ephemerides of a network, from which stations that send none of their own are
 * supplied. Validation keeps one faulty station from giving a wrong orbit to all others. A
 * station's ephemeris is only a candidate until one of these holds:
 *
 * <ul>
 *   <li>It agrees with the satellite's previous trusted ephemeris.
 *   <li>It agrees with a candidate from a second station.
 *   <li>Measured pseudoranges confirm it in a {@link RangeConsistencyCheck}.
 * </ul>
 *
 * <p>The usual case, a repeat of a trusted ephemeris, costs one look-up. The class is thread-safe.
 */
final class EphemerisPool {
  /** How long a candidate waits for a second station to confirm it before its first range check. */
  static final long FIRST_RANGE_CHECK_NANOS = 2_000_000_000L;

  private static final long LONGEST_RANGE_CHECK_WAIT_NANOS = 60_000_000_000L;
  private static final int MAX_CANDIDATES_PER_SATELLITE = 16;

  /** Keeps one faulty station from pushing the others' candidates out of the list. */
  private static final int MAX_CANDIDATES_PER_STATION = 2;

  private static final class Candidate {
    final String station;
    final Ephemeris ephemeris;
    long waitNanos = FIRST_RANGE_CHECK_NANOS;
    long checkDueNanos;

    Candidate(String station, Ephemeris ephemeris, long nowNanos) {
      this.station = station;
      this.ephemeris = ephemeris;
      this.checkDueNanos = nowNanos + FIRST_RANGE_CHECK_NANOS;
    }
  }

  private final EphemerisStore trusted = new EphemerisStore();
  private final Map<Satellite, List<Candidate>> candidates = new HashMap<>();
  private final UnhealthySatelliteDetector unhealthy = new UnhealthySatelliteDetector();
  private final Consumer<Ephemeris> publisher;
  private final LongSupplier clockNanos;

  /** The publisher receives each ephemeris that this pool has validated itself. */
  EphemerisPool(Consumer<Ephemeris> publisher, LongSupplier clockNanos) {
    this.publisher = publisher;
    this.clockNanos = clockNanos;
  }

  /** Offers a station's ephemeris. The caller has checked that it is current and plausible. */
  synchronized void offer(String station, Ephemeris ephemeris, GpsTime now) {
    unhealthy.note(station, ephemeris);
    if (!Orbits.isHealthy(ephemeris) || hasTrustedVersion(ephemeris)) {
      return;
    }
    Ephemeris previous = trusted.nearest(ephemeris.satellite(), now);
    if (previous != null && EphemerisCheck.agree(previous, ephemeris)) {
      trust(ephemeris);
      return;
    }
    List<Candidate> others =
        candidates.computeIfAbsent(ephemeris.satellite(), unused -> new ArrayList<>());
    for (Candidate other : others) {
      if (!other.station.equals(station) && EphemerisCheck.agree(other.ephemeris, ephemeris)) {
        trust(ephemeris);
        return;
      }
    }
    List<Candidate> own = others.stream().filter(other -> other.station.equals(station)).toList();
    if (own.size() >= MAX_CANDIDATES_PER_STATION) {
      others.remove(own.get(0));
    } else if (others.size() >= MAX_CANDIDATES_PER_SATELLITE) {
      others.remove(0);
    }
    others.add(new Candidate(station, ephemeris, clockNanos.getAsLong()));
  }

  /** Trusts an ephemeris that an ingester has already validated and published. */
  synchronized void adopt(Ephemeris ephemeris) {
    if (Orbits.isHealthy(ephemeris) && !hasTrustedVersion(ephemeris) && trusted.add(ephemeris)) {
      dropSupersededCandidates(ephemeris.satellite());
    }
  }

  synchronized @Nullable Ephemeris select(Satellite satellite, GpsTime time) {
    Ephemeris ephemeris = trusted.select(satellite, time);
    return ephemeris == null || unhealthy.isWithdrawn(ephemeris) ? null : ephemeris;
  }

  synchronized void prune(GpsTime now) {
    trusted.prune(now);
  }

  /** Returns at most one candidate for each of the epoch's satellites whose range check is due. */
  synchronized Map<Satellite, Ephemeris> dueForRangeCheck(Epoch epoch) {
    long now = clockNanos.getAsLong();
    Map<Satellite, Ephemeris> due = new HashMap<>();
    candidates.forEach(
        (satellite, others) -> {
          if (epoch.slotOf(satellite) >= 0) {
            others.stream()
                .filter(c -> now - c.checkDueNanos >= 0 && Orbits.covers(c.ephemeris, epoch.time()))
                .min(Comparator.comparingLong(c -> c.checkDueNanos - now))
                .ifPresent(c -> due.put(satellite, c.ephemeris));
          }
        });
    return due;
  }

  /**
   * Records the result of a range check. A candidate that fails is checked again with exponential
   * back-off, because the fault may be in the pseudoranges.
   */
  synchronized void recordRangeCheck(Ephemeris ephemeris, boolean fits) {
    if (fits && !hasTrustedVersion(ephemeris)) {
      trust(ephemeris);
    }
    for (Candidate candidate : candidates.getOrDefault(ephemeris.satellite(), List.of())) {
      if (candidate.ephemeris.equals(ephemeris)) {
        candidate.waitNanos = Math.min(2 * candidate.waitNanos, LONGEST_RANGE_CHECK_WAIT_NANOS);
        candidate.checkDueNanos = clockNanos.getAsLong() + candidate.waitNanos;
      }
    }
  }

  /** Whether an ephemeris with this reference time is already trusted. It is never replaced. */
  private boolean hasTrustedVersion(Ephemeris ephemeris) {
    Ephemeris known = trusted.nearest(ephemeris.satellite(), ephemeris.referenceTime());
    return known != null && known.referenceTime().equals(ephemeris.referenceTime());
  }

  private void trust(Ephemeris ephemeris) {
    trusted.add(ephemeris);
    publisher.accept(ephemeris);
    dropSupersededCandidates(ephemeris.satellite());
    for (Candidate other : candidates.getOrDefault(ephemeris.satellite(), List.of())) {
      if (EphemerisCheck.agree(other.ephemeris, ephemeris)) {
        trust(other.ephemeris);
        return;
      }
    }
  }

  private void dropSupersededCandidates(Satellite satellite) {
    candidates.computeIfPresent(
        satellite,
        (unused, others) -> {
          others.removeIf(other -> hasTrustedVersion(other.ephemeris));
          return others.isEmpty() ? null : others;
        });
  }
}
