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
 * The ephemerides that a network trusts. One station's word is only a candidate, until it agrees
 * with the satellite's previous trusted ephemeris or with a second station's, or until measured
 * ranges bear it out. A repeat of a trusted one, the usual case, costs a look-up.
 */
final class EphemerisPool {
  /** Time for a second station to speak before ranges are asked. */
  static final long FIRST_TRIAL_NANOS = 2_000_000_000L;

  private static final long LONGEST_TRIAL_WAIT_NANOS = 60_000_000_000L;
  private static final int MAX_CANDIDATES_PER_SATELLITE = 16;
  private static final int MAX_CANDIDATES_PER_STATION = 2;

  private static final class Candidate {
    final String station;
    final Ephemeris ephemeris;
    long waitNanos = FIRST_TRIAL_NANOS;
    long trialNanos;

    Candidate(String station, Ephemeris ephemeris, long nowNanos) {
      this.station = station;
      this.ephemeris = ephemeris;
      this.trialNanos = nowNanos + FIRST_TRIAL_NANOS;
    }
  }

  private final EphemerisStore trusted = new EphemerisStore();
  private final Map<Satellite, List<Candidate>> candidates = new HashMap<>();
  private final UnhealthySatelliteDetector warnings = new UnhealthySatelliteDetector();
  private final Consumer<Ephemeris> publisher;
  private final LongSupplier clockNanos;

  /** The publisher is told of each ephemeris that this pool has come to trust by itself. */
  EphemerisPool(Consumer<Ephemeris> publisher, LongSupplier clockNanos) {
    this.publisher = publisher;
    this.clockNanos = clockNanos;
  }

  /** Takes a station's word on an ephemeris that is current and plausible. */
  synchronized void offer(String station, Ephemeris ephemeris, GpsTime now) {
    warnings.note(station, ephemeris);
    if (!Orbits.isHealthy(ephemeris) || isSettled(ephemeris)) {
      return;
    }
    Ephemeris previous = trusted.nearest(ephemeris.satellite(), now);
    if (previous != null && EphemerisCheck.agree(previous, ephemeris)) {
      trust(ephemeris);
      return;
    }
    List<Candidate> rivals =
        candidates.computeIfAbsent(ephemeris.satellite(), unused -> new ArrayList<>());
    for (Candidate rival : rivals) {
      if (!rival.station.equals(station) && EphemerisCheck.agree(rival.ephemeris, ephemeris)) {
        trust(ephemeris);
        return;
      }
    }
    List<Candidate> own = rivals.stream().filter(rival -> rival.station.equals(station)).toList();
    if (own.size() >= MAX_CANDIDATES_PER_STATION) {
      rivals.remove(own.get(0));
    } else if (rivals.size() >= MAX_CANDIDATES_PER_SATELLITE) {
      rivals.remove(0);
    }
    rivals.add(new Candidate(station, ephemeris, clockNanos.getAsLong()));
  }

  /** Takes an ephemeris that an ingester has confirmed and published. */
  synchronized void adopt(Ephemeris ephemeris) {
    if (Orbits.isHealthy(ephemeris) && !isSettled(ephemeris) && trusted.add(ephemeris)) {
      dropSettledCandidates(ephemeris.satellite());
    }
  }

  synchronized @Nullable Ephemeris select(Satellite satellite, GpsTime time) {
    Ephemeris ephemeris = trusted.select(satellite, time);
    return ephemeris == null || warnings.withdraw(ephemeris) ? null : ephemeris;
  }

  synchronized void prune(GpsTime now) {
    trusted.prune(now);
  }

  /** The candidates whose turn it is to be tried against this epoch's ranges, by satellite. */
  synchronized Map<Satellite, Ephemeris> dueForTrial(Epoch epoch) {
    long now = clockNanos.getAsLong();
    Map<Satellite, Ephemeris> due = new HashMap<>();
    candidates.forEach(
        (satellite, rivals) -> {
          if (epoch.slotOf(satellite) >= 0) {
            rivals.stream()
                .filter(c -> now - c.trialNanos >= 0 && Orbits.covers(c.ephemeris, epoch.time()))
                .min(Comparator.comparingLong(c -> c.trialNanos - now))
                .ifPresent(c -> due.put(satellite, c.ephemeris));
          }
        });
    return due;
  }

  /**
   * The verdict of a trial. One that fails gets another, ever later, as the ranges may be wrong.
   */
  synchronized void tried(Ephemeris ephemeris, boolean fits) {
    if (fits && !isSettled(ephemeris)) {
      trust(ephemeris);
    }
    for (Candidate candidate : candidates.getOrDefault(ephemeris.satellite(), List.of())) {
      if (candidate.ephemeris.equals(ephemeris)) {
        candidate.waitNanos = Math.min(2 * candidate.waitNanos, LONGEST_TRIAL_WAIT_NANOS);
        candidate.trialNanos = clockNanos.getAsLong() + candidate.waitNanos;
      }
    }
  }

  /** The first trusted ephemeris for a reference time is the only one. */
  private boolean isSettled(Ephemeris ephemeris) {
    Ephemeris known = trusted.nearest(ephemeris.satellite(), ephemeris.referenceTime());
    return known != null && known.referenceTime().equals(ephemeris.referenceTime());
  }

  private void trust(Ephemeris ephemeris) {
    trusted.add(ephemeris);
    publisher.accept(ephemeris);
    dropSettledCandidates(ephemeris.satellite());
    for (Candidate other : candidates.getOrDefault(ephemeris.satellite(), List.of())) {
      if (EphemerisCheck.agree(other.ephemeris, ephemeris)) {
        trust(other.ephemeris);
        return;
      }
    }
  }

  private void dropSettledCandidates(Satellite satellite) {
    candidates.computeIfPresent(
        satellite,
        (unused, rivals) -> {
          rivals.removeIf(rival -> isSettled(rival.ephemeris));
          return rivals.isEmpty() ? null : rivals;
        });
  }
}
