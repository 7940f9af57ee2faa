package io.epochwatch.ingest;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.EphemerisCheck;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.PointPositioning;
import io.epochwatch.station.StationSettings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One station's give and take with the pool. It runs on the station's own time tags. */
final class EphemerisPoolClient {
  /** Also the time that a station has to show ephemerides of its own. */
  private static final double ROUND_SECONDS = 5;

  private static final double RETRY_TRIAL_SECONDS = 20;

  /** A satellite rises under 3° in this time, so it is known before it clears the horizon. */
  private static final double LOOK_AGAIN_SECONDS = 240;

  private static final double LOWEST_RADIANS = Math.toRadians(-3);
  private static final int MAX_UNDATED = 1_000;

  private final String station;
  private final EphemerisPool pool;
  private final boolean live;
  private final Consumer<Ephemeris> forward;
  private final List<Ephemeris> undated = new ArrayList<>();
  private final Map<GnssSystem, Ephemeris> newestOwn = new EnumMap<>(GnssSystem.class);
  private final Map<Satellite, Ephemeris> forwarded = new HashMap<>();
  private final Map<Satellite, GpsTime> foundBelowHorizon = new HashMap<>();
  private StationSettings settings;
  private StationMetadata metadata = StationMetadata.UNKNOWN;
  private @Nullable Vector3 solvedPosition;
  private @Nullable GpsTime lastEpoch;
  private @Nullable GpsTime lastRound;
  private @Nullable GpsTime lastFailedTrial;

  /** A live station's ephemerides must be current by the wall clock, a recording's by its tags. */
  EphemerisPoolClient(
      String station,
      StationSettings settings,
      EphemerisPool pool,
      boolean live,
      Consumer<Ephemeris> forward) {
    this.station = station;
    this.settings = settings;
    this.pool = pool;
    this.live = live;
    this.forward = forward;
  }

  /** Sees each of the station's records before it is sent, so what it forwards comes first. */
  void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      epoch(epoch);
    } else if (record instanceof Ephemeris ephemeris && !(record instanceof PreciseEphemeris)) {
      own(ephemeris);
    } else if (record instanceof StationMetadata declared) {
      metadata = declared;
    } else if (record instanceof StationSettings chosen) {
      settings = chosen;
    }
  }

  private void own(Ephemeris ephemeris) {
    GpsTime now = live ? settings.leapSeconds().toGps(Instant.now()) : lastEpoch;
    if (now == null) {
      if (undated.size() == MAX_UNDATED) {
        undated.remove(0);
      }
      undated.add(ephemeris);
    } else if (isCurrent(ephemeris, now) && EphemerisCheck.isPlausible(ephemeris)) {
      newestOwn.merge(
          ephemeris.satellite().system(),
          ephemeris,
          (old, next) -> next.referenceTime().isAfter(old.referenceTime()) ? next : old);
      pool.offer(station, ephemeris, now);
    }
  }

  /** Navigation files give each ephemeris a little before its time. */
  private boolean isCurrent(Ephemeris ephemeris, GpsTime now) {
    return Orbits.covers(ephemeris, now)
        || (!live && Orbits.covers(ephemeris, now.plusSeconds(900)));
  }

  private void epoch(Epoch epoch) {
    GpsTime time = epoch.time();
    lastEpoch = time;
    if (lastRound == null) {
      lastRound = time;
      undated.forEach(this::own);
      undated.clear();
    } else if (!isWithin(lastRound, ROUND_SECONDS, time)) {
      lastRound = time;
      tryCandidates(epoch);
      forwardMissing(epoch);
    }
  }

  private static boolean isWithin(@Nullable GpsTime then, double seconds, GpsTime now) {
    return then != null && Math.abs(now.secondsSince(then)) < seconds;
  }

  private void tryCandidates(Epoch epoch) {
    if (isWithin(lastFailedTrial, RETRY_TRIAL_SECONDS, epoch.time())) {
      return;
    }
    Map<Satellite, Ephemeris> due = pool.dueForTrial(epoch);
    if (due.isEmpty()) {
      return;
    }
    RangeConsistencyCheck trial =
        RangeConsistencyCheck.of(
            epoch,
            satellite ->
                due.containsKey(satellite)
                    ? due.get(satellite)
                    : pool.select(satellite, epoch.time()));
    if (trial != null) {
      solvedPosition = trial.position();
    } else if (due.size() >= PointPositioning.MIN_SATELLITES) {
      lastFailedTrial = epoch.time();
    }
    due.forEach(
        (satellite, ephemeris) ->
            pool.tried(ephemeris, trial != null && trial.fitting().contains(satellite)));
  }

  private void forwardMissing(Epoch epoch) {
    Set<GnssSystem> lacking = EnumSet.noneOf(GnssSystem.class);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      lacking.add(epoch.satellite(slot).system());
    }
    lacking.removeIf(
        system -> newestOwn.containsKey(system) && isFresh(newestOwn.get(system), epoch.time()));
    for (GnssSystem system : lacking) {
      for (int number = 1; number <= Satellite.MAX_NUMBER; number++) {
        Ephemeris ephemeris = pool.select(Satellite.of(system, number), epoch.time());
        if (ephemeris != null && isNews(ephemeris, epoch.time()) && maySee(ephemeris, epoch)) {
          forwarded.put(ephemeris.satellite(), ephemeris);
          forward.accept(ephemeris);
        }
      }
    }
  }

  /** Whether a station that still sent ephemerides would have none much newer than this. */
  private static boolean isFresh(Ephemeris own, GpsTime now) {
    double maxAge = Orbits.maxAgeSeconds(own.satellite().system());
    double ageSeconds = now.secondsSince(own.referenceTime());
    return ageSeconds < 0.75 * maxAge && ageSeconds > -2 * maxAge;
  }

  private boolean isNews(Ephemeris ephemeris, GpsTime now) {
    Ephemeris last = forwarded.get(ephemeris.satellite());
    return last == null
        || ephemeris.referenceTime().isAfter(last.referenceTime())
        || !Orbits.covers(last, now);
  }

  /** Also a satellite that is up but not tracked, since the engine must know to expect it. */
  private boolean maySee(Ephemeris ephemeris, Epoch epoch) {
    Satellite satellite = ephemeris.satellite();
    if (epoch.slotOf(satellite) >= 0) {
      return true;
    }
    Vector3 position = position(epoch);
    if (position == null
        || isWithin(foundBelowHorizon.get(satellite), LOOK_AGAIN_SECONDS, epoch.time())) {
      return false;
    }
    Vector3 direction = Orbits.state(ephemeris, epoch.time()).position().minus(position);
    if (new LocalFrame(position).elevationRadians(direction) > LOWEST_RADIANS) {
      return true;
    }
    foundBelowHorizon.put(satellite, epoch.time());
    return false;
  }

  private @Nullable Vector3 position(Epoch epoch) {
    Vector3 declared = settings.declaredPosition(metadata);
    if (declared == null
        && solvedPosition == null
        && !isWithin(lastFailedTrial, RETRY_TRIAL_SECONDS, epoch.time())) {
      RangeConsistencyCheck trial =
          RangeConsistencyCheck.of(epoch, satellite -> pool.select(satellite, epoch.time()));
      solvedPosition = trial == null ? null : trial.position();
      lastFailedTrial = trial == null ? epoch.time() : null;
    }
    return declared == null ? solvedPosition : declared;
  }
}
