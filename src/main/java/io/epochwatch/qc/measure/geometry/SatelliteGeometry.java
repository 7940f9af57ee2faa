package io.epochwatch.qc.measure.geometry;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.SatelliteTable;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.CodeChoice;
import io.epochwatch.orbit.EphemerisStore;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.Pseudorange;
import io.epochwatch.orbit.SatelliteState;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Holds one station's ephemerides, and computes from them where the satellites are. It provides
 * each epoch's {@link Sky}, the directions of the satellites that are not observed, and the
 * pseudoranges for positioning. Its caches depend only on an ephemeris and a fixed grid of time, so
 * a station that is restored from a snapshot gives exactly the same numbers.
 */
public final class SatelliteGeometry implements State.Part {
  private static final long PRUNE_NANOS = 120 * GpsTime.NANOS_PER_SECOND;

  private static final SharedBySatellite<Ephemeris> EPHEMERIDES = new SharedBySatellite<>();
  private static final SharedBySatellite<PolynomialOrbitSegment> SEGMENTS =
      new SharedBySatellite<>();
  private static final SharedBySatellite<LinearOrbitSegment> LINEAR_SEGMENTS =
      new SharedBySatellite<>();

  private static final SharedBySatellite<StateAt> STATES = new SharedBySatellite<>();

  private record StateAt(Ephemeris ephemeris, long nanos, SatelliteState state) {}

  private final EphemerisStore store = new EphemerisStore();
  private final SatelliteTable<PolynomialOrbitSegment> segments = new SatelliteTable<>();
  private final SatelliteTable<LinearOrbitSegment> linearSegments = new SatelliteTable<>();
  private @Nullable Site site;

  /** The epoch that was last passed to {@link #at}. It is not stored in snapshots. */
  private @Nullable Epoch latestEpoch;

  /** The cached result of {@link #unobserved()}. */
  private @Nullable List<Direction> unobserved;

  /** The latest two time tags at which an observed satellite had an orbit. */
  private long lastNanos;

  private long secondLastNanos;

  /** Takes an ephemeris, unless it is implausible. */
  public void add(Ephemeris ephemeris) {
    store.add(ephemeris);
    unobserved = null;
  }

  /** The copy of the ephemeris that all stations share, with the segments computed from it. */
  public static Ephemeris shared(Ephemeris ephemeris) {
    long nanos = ephemeris.referenceTime().nanos();
    return EPHEMERIDES.get(
        ephemeris.satellite(),
        other -> other.referenceTime().nanos() == nanos && other.equals(ephemeris),
        () -> ephemeris);
  }

  /**
   * Computes the sky for the station's next epoch. Later queries use this receiver position and
   * epoch.
   */
  public Sky at(Epoch epoch, @Nullable Vector3 receiver) {
    moveTo(receiver);
    latestEpoch = epoch;
    unobserved = null;
    @Nullable PolynomialOrbitSegment[] bySlot = new PolynomialOrbitSegment[epoch.satelliteCount()];
    boolean anyOrbit = false;
    for (int slot = 0; slot < bySlot.length; slot++) {
      bySlot[slot] = segment(epoch.satellite(slot), epoch.time());
      anyOrbit |= bySlot[slot] != null;
    }
    if (anyOrbit) {
      advanceTo(epoch.time().nanos());
    }
    return new Sky(epoch, bySlot, site);
  }

  /**
   * The elevation of any satellite, observed or not, to 0.03°; NaN without an orbit or a position.
   */
  public double elevationDegrees(Satellite satellite, GpsTime time) {
    Vector3 position = roughPosition(satellite, time);
    return position == null || site == null ? Double.NaN : site.elevationDegrees(position);
  }

  /**
   * The healthy satellites above the horizon that are not in the epoch last given to {@link #at}.
   */
  public List<Direction> unobserved() {
    Epoch epoch = latestEpoch;
    if (epoch == null) {
      return List.of();
    }
    if (unobserved == null) {
      unobserved = List.copyOf(inView(epoch.time(), satellite -> epoch.slotOf(satellite) < 0));
    }
    return unobserved;
  }

  /** All healthy satellites that are above the horizon at a time, such as one within a gap. */
  public List<Direction> inView(GpsTime time) {
    return inView(time, satellite -> true);
  }

  private List<Direction> inView(GpsTime time, Predicate<Satellite> wanted) {
    List<Direction> directions = new ArrayList<>();
    for (Satellite satellite : store.satellites()) {
      Vector3 position = wanted.test(satellite) ? roughPosition(satellite, time) : null;
      if (position == null || site == null) {
        continue;
      }
      Vector3 offset = position.minus(site.position());
      if (offset.dot(site.horizon().up()) > 0 && !isUnhealthy(satellite, time)) {
        double azimuth = Math.toDegrees(site.horizon().azimuthRadians(offset));
        directions.add(new Direction(satellite, azimuth, site.elevationDegrees(position)));
      }
    }
    return directions;
  }

  private @Nullable Vector3 roughPosition(Satellite satellite, GpsTime time) {
    Ephemeris ephemeris = store.nearest(satellite, time);
    if (ephemeris == null || site == null) {
      return null;
    }
    LinearOrbitSegment last = linearSegments.find(satellite);
    if (last != null && last.isOf(ephemeris, time)) {
      return last.position(time);
    }
    LinearOrbitSegment linear =
        LINEAR_SEGMENTS.get(
            satellite,
            other -> other.isOf(ephemeris, time),
            () -> LinearOrbitSegment.of(ephemeris, time, last));
    linearSegments.put(satellite, linear);
    return linear.position(time);
  }

  public boolean isUnhealthy(Satellite satellite, GpsTime time) {
    return store.isUnhealthy(satellite, time);
  }

  /** The satellites that have an ephemeris, of whatever age and health, in order. */
  public List<Satellite> satellites() {
    return store.satellites();
  }

  /** The best ephemeris for the time, healthy or not. */
  public @Nullable Ephemeris ephemeris(Satellite satellite, GpsTime time) {
    return store.nearest(satellite, time);
  }

  /** As {@link Orbits#state}, for a time at which every station asks. It is computed only once. */
  public static SatelliteState sharedState(Ephemeris ephemeris, GpsTime time) {
    return STATES
        .get(
            ephemeris.satellite(),
            other -> other.ephemeris() == ephemeris && other.nanos() == time.nanos(),
            () -> new StateAt(ephemeris, time.nanos(), Orbits.state(ephemeris, time)))
        .state();
  }

  /** The codes of the epoch's healthy satellites, ready for positioning, in order of system. */
  public List<Pseudorange> pseudoranges(Epoch epoch) {
    return pseudoranges(epoch, false);
  }

  /** The same from each satellite's first band alone. */
  public List<Pseudorange> singleBandPseudoranges(Epoch epoch) {
    return pseudoranges(epoch, true);
  }

  private List<Pseudorange> pseudoranges(Epoch epoch, boolean singleBand) {
    List<Pseudorange> ranges = new ArrayList<>(epoch.satelliteCount());
    for (int first = 0, end = 0; first < epoch.satelliteCount(); first = end) {
      GnssSystem system = epoch.satellite(first).system();
      while (end < epoch.satelliteCount() && epoch.satellite(end).system() == system) {
        end++;
      }
      addPseudoranges(epoch, first, end, singleBand, ranges);
    }
    return ranges;
  }

  @Override
  public void transfer(State state) {
    List<Ephemeris> all = state.list(store.all(), EphemerisCodec.BLANK, EphemerisCodec::transfer);
    Vector3 receiver =
        state.optional(site == null ? null : site.position(), Vector3.ZERO, State::of);
    lastNanos = state.of(lastNanos);
    secondLastNanos = state.of(secondLastNanos);
    if (state.restoring()) {
      store.restore(all.stream().map(SatelliteGeometry::shared).toList());
      moveTo(receiver);
    }
  }

  /**
   * Adds the pseudoranges of one system, whose satellites are in the slots from first to before
   * end.
   */
  private void addPseudoranges(
      Epoch epoch, int first, int end, boolean singleBand, List<Pseudorange> ranges) {
    int[] bands = new int[end - first];
    boolean precise = isMostlyPrecise(epoch, first, end);
    for (int slot = first; slot < end; slot++) {
      PolynomialOrbitSegment segment = segment(epoch.satellite(slot), epoch.time());
      boolean used =
          segment != null
              && segment.canRange()
              && (segment.ephemeris() instanceof PreciseEphemeris) == precise;
      int bits = used ? CodeChoice.bands(epoch, slot) : 0;
      bands[slot - first] = singleBand ? Integer.lowestOneBit(bits) : bits;
    }
    GnssSystem system = epoch.satellite(first).system();
    // Satellites that lack the preferred bands get a second choice, with its own receiver clock.
    for (int attempt = 0; attempt < 2; attempt++) {
      CodeChoice choice =
          precise ? CodeChoice.bestForPreciseClocks(system, bands) : CodeChoice.best(system, bands);
      for (int slot = first; slot < end && choice != null; slot++) {
        PolynomialOrbitSegment segment = segments.find(epoch.satellite(slot));
        if (segment != null && choice.serves(bands[slot - first])) {
          ranges.add(pseudorange(epoch, slot, segment, choice, attempt > 0));
          bands[slot - first] = 0;
        }
      }
    }
  }

  /**
   * Whether most of a system's satellites use SP3 orbits. Precise and broadcast clocks have
   * different references, so a fix uses only one kind for each system.
   */
  private boolean isMostlyPrecise(Epoch epoch, int first, int end) {
    boolean any = false;
    for (int slot = first; slot < end; slot++) {
      any |= store.hasPrecise(epoch.satellite(slot));
    }
    int preciseMajority = 0;
    for (int slot = first; any && slot < end; slot++) {
      Ephemeris ephemeris = store.select(epoch.satellite(slot), epoch.time());
      if (ephemeris != null) {
        preciseMajority += ephemeris instanceof PreciseEphemeris ? 1 : -1;
      }
    }
    return preciseMajority > 0;
  }

  private static Pseudorange pseudorange(
      Epoch epoch, int slot, PolynomialOrbitSegment segment, CodeChoice choice, boolean fallback) {
    double codeMeters = choice.codeMeters(epoch, slot, segment.ephemeris());
    double sentSeconds = segment.sentSeconds(epoch.time(), codeMeters);
    double clockMeters = segment.clockMeters(sentSeconds);
    Vector3 sentFrom = segment.position(sentSeconds, clockMeters);
    return new Pseudorange(
        epoch.satellite(slot),
        sentFrom,
        segment.position(sentSeconds + 1e-3, clockMeters).minus(sentFrom).times(1e3),
        codeMeters + clockMeters,
        choice.ionosphereFactor(epoch, slot),
        fallback,
        choice.biasSigmaMeters(segment.ephemeris()));
  }

  private void moveTo(@Nullable Vector3 receiver) {
    if (receiver == null || !(receiver.length() > 0 && Double.isFinite(receiver.length()))) {
      site = null;
    } else if (site == null || !site.position().equals(receiver)) {
      site = Site.at(receiver);
    }
  }

  private @Nullable PolynomialOrbitSegment segment(Satellite satellite, GpsTime time) {
    Ephemeris ephemeris = store.nearest(satellite, time);
    if (ephemeris == null) {
      return null;
    }
    PolynomialOrbitSegment segment = segments.find(satellite);
    if (segment == null || !segment.isOf(ephemeris, time)) {
      segment =
          SEGMENTS.get(
              satellite,
              other -> other.isOf(ephemeris, time),
              () -> new PolynomialOrbitSegment(ephemeris, time));
      segments.put(satellite, segment);
    }
    return segment;
  }

  /**
   * Drops outdated ephemerides every two minutes. It goes by the earliest of the last three time
   * tags, so that one wrong tag cannot remove an ephemeris that is still needed.
   */
  private void advanceTo(long nanos) {
    if (nanos / PRUNE_NANOS != lastNanos / PRUNE_NANOS) {
      prune(new GpsTime(Math.min(nanos, Math.min(lastNanos, secondLastNanos))), new GpsTime(nanos));
    }
    secondLastNanos = lastNanos;
    lastNanos = nanos;
  }

  private void prune(GpsTime certain, GpsTime latest) {
    store.prune(certain);
    segments.removeIf(segment -> !segment.spans(latest));
    linearSegments.removeIf(linear -> linear.endedBefore(latest));
  }
}
