package io.epochwatch.qc.count.status;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.count.PeriodTallies;
import io.epochwatch.qc.count.status.StationStatus.Equipment;
import io.epochwatch.qc.count.status.StationStatus.HealthStatus;
import io.epochwatch.qc.count.status.StationStatus.IonosphereStatus;
import io.epochwatch.qc.count.status.StationStatus.LinkStatus;
import io.epochwatch.qc.count.status.StationStatus.Place;
import io.epochwatch.qc.count.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.count.status.StationStatus.SignalStatus;
import io.epochwatch.qc.count.status.StationStatus.SystemStatus;
import io.epochwatch.qc.count.status.StationStatus.Totals;
import io.epochwatch.qc.event.IonosphereChange.Level;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.HealthMonitor;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Fix;
import io.epochwatch.qc.measure.result.TecRates;
import io.epochwatch.qc.state.RecordCodecs;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.station.StreamDiagnostics;
import io.epochwatch.text.Decimals;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds the {@link StationStatus} that the processor publishes for one station. It keeps the
 * latest heartbeat, the values of the latest epoch and a smoothed position, and combines them with
 * the station's health and cumulative counts.
 */
public final class StatusBuilder implements State.Part {

  /**
   * The weight of each new fix in the exponentially weighted moving average (EWMA) of the position.
   */
  private static final double OFFSET_GAIN = 0.1;

  /** Recent completeness covers one to two of these steps, so up to the last quarter of an hour. */
  private static final long COMPLETENESS_STEP_NANOS = 450 * GpsTime.NANOS_PER_SECOND;

  private final LatestValues latest = new LatestValues();
  private Heartbeat link = new Heartbeat(0, "", LinkState.CONNECTING, "", 0, StreamCounts.NONE);
  private @Nullable GpsTime lastEpoch;
  private double intervalSeconds = Double.NaN;
  private double latencySeconds = Double.NaN;
  private @Nullable Vector3 smoothedFix;
  private final RecentCompleteness completeness = new RecentCompleteness();

  /** The last heartbeat, with its counts replaced by the sums over all heartbeats. */
  public Heartbeat link() {
    return link;
  }

  public void heartbeat(Heartbeat next) {
    link = next.after(link);
  }

  public void epoch(CheckedEpoch checked, double maskDegrees, PeriodTallies periods) {
    GpsTime time = checked.epoch().time();
    if (lastEpoch != null
        && time.nanos() / COMPLETENESS_STEP_NANOS != lastEpoch.nanos() / COMPLETENESS_STEP_NANOS) {
      completeness.mark(periods.total());
    }
    latest.epoch(checked, maskDegrees);
    lastEpoch = time;
    intervalSeconds = checked.intervalSeconds();
    latencySeconds = checked.latencySeconds();
    for (Fix fix : checked.fixes()) {
      if (fix.isAllSystems()) {
        Vector3 before = smoothedFix == null ? fix.position() : smoothedFix;
        smoothedFix = before.plus(fix.position().minus(before).times(OFFSET_GAIN));
      }
    }
  }

  public StationStatus status(
      String station,
      StationSettings settings,
      StationMetadata metadata,
      int stationId,
      HealthMonitor health,
      TecRates ionosphere,
      boolean cn0NotDbHz,
      Tally total) {
    LeapSeconds leap = settings.leapSeconds();
    List<ProblemStatus> recurring = problems(health.recurringProblems());
    List<SystemStatus> systems = new ArrayList<>();
    for (GnssSystem system : total.systems()) {
      systems.add(system(system, total.system(system)));
    }
    return new StationStatus(
        StationStatus.SCHEMA,
        station,
        settings.simulated(),
        link.timeMillis(),
        new HealthStatus(
            health.state().key(),
            utc(leap, health.since()),
            problems(health.problems()),
            recurring.isEmpty() ? null : recurring),
        new LinkStatus(
            link.state().key(), link.detail(), link.caster(), link.silentSeconds(), link.counts()),
        new Equipment(
            metadata.receiverType(),
            metadata.receiverFirmware(),
            metadata.receiverSerial(),
            metadata.antennaType(),
            metadata.antennaSerial()),
        place(settings.declaredPosition(metadata)),
        broadcast(metadata, stationId),
        ExpectedStatus.of(settings, metadata),
        utc(leap, lastEpoch),
        Decimals.roundOrNull(intervalSeconds, 3),
        Decimals.roundOrNull(latencySeconds, 3),
        ionosphere(ionosphere),
        cn0NotDbHz,
        totals(total),
        systems,
        latest.satellites());
  }

  private static List<ProblemStatus> problems(List<Problem> problems) {
    return problems.stream()
        .map(
            one ->
                new ProblemStatus(
                    one.cause().key(), one.subject(), one.text(), one.azimuthDegrees()))
        .toList();
  }

  private @Nullable Place place(@Nullable Vector3 declared) {
    Vector3 position = declared != null ? declared : smoothedFix;
    if (position == null) {
      return null;
    }
    LocalFrame horizon = new LocalFrame(position);
    Enu offset =
        declared == null || smoothedFix == null ? null : horizon.toEnu(smoothedFix.minus(declared));
    Geodetic geodetic = horizon.geodetic();
    return new Place(
        Decimals.round(geodetic.latitudeDegrees(), 7),
        Decimals.round(geodetic.longitudeDegrees(), 7),
        Decimals.round(geodetic.heightMeters(), 2),
        offset == null
            ? null
            : new Enu(
                Decimals.round(offset.east(), 2),
                Decimals.round(offset.north(), 2),
                Decimals.round(offset.up(), 2)));
  }

  private static StationStatus.@Nullable Broadcast broadcast(StationMetadata metadata, int id) {
    Vector3 position = metadata.position();
    if (position == null || metadata.approximate() || id == StreamDiagnostics.NO_ID) {
      return null;
    }
    Geodetic geodetic = Geodetic.of(position);
    return new StationStatus.Broadcast(
        position,
        Decimals.round(geodetic.latitudeDegrees(), 9),
        Decimals.round(geodetic.longitudeDegrees(), 9),
        Decimals.round(geodetic.heightMeters(), 4),
        metadata.eccentricity().up(),
        id);
  }

  private static @Nullable IonosphereStatus ionosphere(TecRates rates) {
    Double roti = Decimals.roundOrNull(rates.rotiTecuPerMinute(), 2);
    return roti == null ? null : new IonosphereStatus(Level.of(rates.isDisturbed()).key(), roti);
  }

  private static Totals totals(Tally total) {
    return new Totals(
        total.count(Tally.Count.EPOCHS),
        total.count(Tally.Count.MISSED_EPOCHS),
        total.count(Tally.Count.GAPS),
        total.count(Tally.Count.CLOCK_JUMPS),
        total.count(Tally.Count.DISPLACEMENTS),
        total.count(Tally.Count.STALE_EPOCHS),
        total.count(Tally.Count.DROPPED_EPOCHS),
        total.count(Tally.Count.FROZEN_EPOCHS));
  }

  private SystemStatus system(GnssSystem system, SystemTally tally) {
    List<SignalStatus> signals = tally.signals().stream().map(latest::signal).toList();
    SignalTally all = tally.allSignals();
    return new SystemStatus(
        system.displayName(),
        latest.satellitesOf(system),
        tally.count(SystemTally.Count.EPOCHS),
        tally.count(SystemTally.Count.USABLE_EPOCHS),
        tally.count(SystemTally.Count.OBSERVATIONS),
        tally.count(SystemTally.Count.SLIPS),
        tally.count(SystemTally.Count.FLAGGED_SLIPS),
        tally.count(SystemTally.Count.DETECTED_SLIPS),
        all.count(SignalTally.Count.EXPECTED_ABOVE_MASK),
        all.count(SignalTally.Count.OBSERVED_ABOVE_MASK),
        Decimals.roundOrNull(completeness.of(system, all), 4),
        signals);
  }

  private static @Nullable String utc(LeapSeconds leap, @Nullable GpsTime time) {
    return time == null ? null : leap.toUtc(time).toString();
  }

  @Override
  public void transfer(State state) {
    latest.transfer(state);
    link = RecordCodecs.heartbeat(state, link);
    lastEpoch = state.optional(lastEpoch, new GpsTime(0), State::of);
    intervalSeconds = state.of(intervalSeconds);
    latencySeconds = state.of(latencySeconds);
    smoothedFix = state.optional(smoothedFix, Vector3.ZERO, State::of);
    completeness.transfer(state);
  }
}
