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
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Exchanges ephemerides between one station and the {@link EphemerisPool}, which holds the
 * ephemerides that the network's stations share. The client has four jobs:
 *
 * <ul>
 *   <li>It gives the pool the ephemerides that the station sends.
 *   <li>It tests the pool's unconfirmed ephemerides against the station's pseudoranges.
 *   <li>If the station tracks a satellite system but sends no ephemerides for that system, the
 *       client adds ephemerides from the pool to the station's records.
 *   <li>If a satellite lacks an ephemeris, the client also adds one from the navigation files that
 *       are configured under the station's {@code nav} key.
 * </ul>
 *
 * <p>The time between exchanges is measured by the epochs' time tags, and not by the wall clock, so
 * a recording can be replayed at any speed.
 */
final class EphemerisPoolClient {
  /**
   * The time between exchanges with the pool. The first waits as long, so that a station can show
   * its own ephemerides before it is given any.
   */
  private static final double UPDATE_SECONDS = 5;

  private static final double RETRY_RANGE_CHECK_SECONDS = 20;

  /**
   * A satellite rises by less than 3° in this time, so one that was below {@link #LOWEST_RADIANS}
   * is checked again before it clears the horizon.
   */
  private static final double RECHECK_HORIZON_SECONDS = 240;

  private static final double LOWEST_RADIANS = Math.toRadians(-3);

  /** Bounds the ephemerides that are held until a recording's first epoch gives the time. */
  private static final int MAX_UNDATED = 1_000;

  /** An ephemeris from {@code nav} may be forwarded this long before it becomes valid. */
  private static final double AHEAD_SECONDS = 120;

  private final String station;
  private final EphemerisPool pool;
  private final boolean live;
  private final Consumer<Ephemeris> forward;
  private final Function<GpsTime, List<Ephemeris>> navigation;
  private final Map<Satellite, Ephemeris> latestOwn = new HashMap<>();
  private final List<Ephemeris> undated = new ArrayList<>();
  private final Map<GnssSystem, Ephemeris> newestOwn = new EnumMap<>(GnssSystem.class);
  private final Map<Satellite, Ephemeris> forwarded = new HashMap<>();
  private final Map<Satellite, GpsTime> foundBelowHorizon = new HashMap<>();
  private StationSettings settings;
  private StationMetadata metadata = StationMetadata.UNKNOWN;
  private @Nullable Vector3 solvedPosition;
  private @Nullable GpsTime lastEpoch;
  private @Nullable GpsTime lastUpdate;
  private boolean updatedOnce;
  private @Nullable GpsTime lastFailedCheck;

  /**
   * If {@code live}, ephemerides must be current by the wall clock, and otherwise by the time tags.
   */
  EphemerisPoolClient(
      String station,
      StationSettings settings,
      EphemerisPool pool,
      boolean live,
      Function<GpsTime, List<Ephemeris>> navigation,
      Consumer<Ephemeris> forward) {
    this.navigation = navigation;
    this.station = station;
    this.settings = settings;
    this.pool = pool;
    this.live = live;
    this.forward = forward;
  }

  /** Must be called before each record is sent, so that forwarded ephemerides precede the epoch. */
  void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      epoch(epoch);
    } else if (record instanceof Ephemeris ephemeris && !(record instanceof PreciseEphemeris)) {
      offerOwn(SatelliteGeometry.shared(ephemeris));
    } else if (record instanceof StationMetadata declared) {
      metadata = declared;
    } else if (record instanceof StationSettings chosen) {
      settings = chosen;
    }
  }

  private void offerOwn(Ephemeris ephemeris) {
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
      latestOwn.put(ephemeris.satellite(), ephemeris);
      pool.offer(station, ephemeris, now);
    }
  }

  /**
   * A recording may be 15 minutes early, since navigation files supply ephemerides ahead of time.
   */
  private boolean isCurrent(Ephemeris ephemeris, GpsTime now) {
    return Orbits.covers(ephemeris, now)
        || (!live && Orbits.covers(ephemeris, now.plusSeconds(900)));
  }

  private void epoch(Epoch epoch) {
    GpsTime time = epoch.time();
    lastEpoch = time;
    if (lastUpdate == null) {
      lastUpdate = time;
      undated.forEach(this::offerOwn);
      undated.clear();
    } else if (!isWithin(lastUpdate, UPDATE_SECONDS, time)) {
      lastUpdate = time;
      checkCandidates(epoch);
      forwardMissing(epoch);
      updatedOnce = true;
    }
    // At the start every epoch is served, since the first may lack a system.
    if (!updatedOnce || time.equals(lastUpdate)) {
      forwardNavigation(epoch);
    }
  }

  private static boolean isWithin(@Nullable GpsTime then, double seconds, GpsTime now) {
    return then != null && Math.abs(now.secondsSince(then)) < seconds;
  }

  private void checkCandidates(Epoch epoch) {
    if (isWithin(lastFailedCheck, RETRY_RANGE_CHECK_SECONDS, epoch.time())) {
      return;
    }
    Map<Satellite, Ephemeris> due = pool.dueForRangeCheck(epoch);
    if (due.isEmpty()) {
      return;
    }
    RangeConsistencyCheck check =
        RangeConsistencyCheck.of(
            epoch,
            satellite ->
                due.containsKey(satellite)
                    ? due.get(satellite)
                    : pool.select(satellite, epoch.time()));
    if (check != null) {
      solvedPosition = check.position();
    } else if (due.size() >= PointPositioning.MIN_SATELLITES) {
      lastFailedCheck = epoch.time();
    }
    due.forEach(
        (satellite, ephemeris) ->
            pool.recordRangeCheck(ephemeris, check != null && check.fitting().contains(satellite)));
  }

  private void forwardMissing(Epoch epoch) {
    Set<GnssSystem> lacking = trackedSystems(epoch);
    lacking.removeIf(
        system -> newestOwn.containsKey(system) && isFresh(newestOwn.get(system), epoch.time()));
    for (GnssSystem system : lacking) {
      for (int number = 1; number <= Satellite.MAX_NUMBER; number++) {
        Ephemeris ephemeris = pool.select(Satellite.of(system, number), epoch.time());
        if (ephemeris != null) {
          forwardIfNeeded(ephemeris, epoch);
        }
      }
    }
  }

  private void forwardNavigation(Epoch epoch) {
    Set<GnssSystem> tracked = trackedSystems(epoch);
    for (Ephemeris ephemeris : navigation.apply(epoch.time())) {
      Ephemeris own = latestOwn.get(ephemeris.satellite());
      if (tracked.contains(ephemeris.satellite().system())
          && (own == null || !Orbits.covers(own, epoch.time().plusSeconds(AHEAD_SECONDS)))
          && isUsableSoon(ephemeris, epoch.time())) {
        forwardIfNeeded(ephemeris, epoch);
      }
    }
  }

  private static Set<GnssSystem> trackedSystems(Epoch epoch) {
    Set<GnssSystem> systems = EnumSet.noneOf(GnssSystem.class);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      systems.add(epoch.satellite(slot).system());
    }
    return systems;
  }

  private void forwardIfNeeded(Ephemeris ephemeris, Epoch epoch) {
    if (supersedesForwarded(ephemeris, epoch.time()) && mayBeVisible(ephemeris, epoch)) {
      forwarded.put(ephemeris.satellite(), ephemeris);
      forward.accept(ephemeris);
    }
  }

  private static boolean isUsableSoon(Ephemeris ephemeris, GpsTime now) {
    return Orbits.covers(ephemeris, now)
        || Orbits.covers(ephemeris, now.plusSeconds(AHEAD_SECONDS));
  }

  /** Whether the station's newest ephemeris is recent enough to show that it still sends them. */
  private static boolean isFresh(Ephemeris own, GpsTime now) {
    double maxAge = Orbits.maxAgeSeconds(own.satellite().system());
    double ageSeconds = now.secondsSince(own.referenceTime());
    return ageSeconds < 0.75 * maxAge && ageSeconds > -2 * maxAge;
  }

  private boolean supersedesForwarded(Ephemeris ephemeris, GpsTime now) {
    Ephemeris last = forwarded.get(ephemeris.satellite());
    return last == null
        || ephemeris.referenceTime().isAfter(last.referenceTime())
        || !isUsableSoon(last, now);
  }

  /**
   * Includes a satellite that is above the horizon but not tracked, so that it counts as missing.
   */
  private boolean mayBeVisible(Ephemeris ephemeris, Epoch epoch) {
    Satellite satellite = ephemeris.satellite();
    if (epoch.slotOf(satellite) >= 0) {
      return true;
    }
    Vector3 position = position(epoch);
    if (position == null
        || isWithin(foundBelowHorizon.get(satellite), RECHECK_HORIZON_SECONDS, epoch.time())) {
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
        && !isWithin(lastFailedCheck, RETRY_RANGE_CHECK_SECONDS, epoch.time())) {
      RangeConsistencyCheck check =
          RangeConsistencyCheck.of(epoch, satellite -> pool.select(satellite, epoch.time()));
      solvedPosition = check == null ? null : check.position();
      lastFailedCheck = check == null ? epoch.time() : null;
    }
    return declared == null ? solvedPosition : declared;
  }
}
