package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.health.HealthMonitor;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StationSettings;
import org.jspecify.annotations.Nullable;

/**
 * Produces one station's 30 s reports of its symptoms ({@link Evidence}), which the network engine
 * compares with those of other stations to find shared faults. A live station emits exactly one for
 * each 30 s window of the ingester's clock: when the health checks scan the sky in that window, or
 * at a heartbeat if no epoch has arrived in time. The network engine therefore never waits for a
 * late or silent station, and never sees a receiver's wrong date.
 */
public final class EvidenceEmitter implements State.Part {

  /** How long after the start of a window its first epoch may arrive. */
  private static final double GRACE_SECONDS = 5;

  /** The last sample of a late or slow station is reused for this many more windows. */
  private static final int WINDOWS_OF_VALIDITY = 2;

  /** A stream counts as failing after this much silence, or two intervals if that is longer. */
  private static final double FAILING_SECONDS = 5;

  private final HealthMonitor health;
  private final SatelliteGeometry geometry;
  private final SkySampler sampler = new SkySampler();

  /** Starts as {@code LEAVING}, so that nothing is emitted before the first epoch. */
  private DataFlow flow = DataFlow.LEAVING;

  private boolean recorded;
  private String caster = "";
  private long lastEmittedWindow;
  private long stoppedWindow;

  public EvidenceEmitter(HealthMonitor health, SatelliteGeometry geometry) {
    this.health = health;
    this.geometry = geometry;
  }

  /**
   * Takes an epoch after the health monitor has seen it. Returns the evidence if it is due, else
   * null.
   */
  public @Nullable Evidence epoch(
      CheckedEpoch checked, StationSettings settings, @Nullable Vector3 position) {
    recorded = Double.isNaN(checked.latencySeconds());
    if (recorded) {
      flow = DataFlow.RECORDING;
    } else if (health.state() != HealthState.DOWN || flow != DataFlow.DOWN) {
      flow = DataFlow.STREAMING;
    }
    if (!sampler.take(checked, health, geometry)) {
      return null;
    }
    boolean due =
        recorded
            || (sampler.window() > lastEmittedWindow
                && Math.abs(checked.latencySeconds())
                    <= WINDOWS_OF_VALIDITY * EvidenceWindows.SECONDS);
    return due ? emit(sampler.window(), settings, position) : null;
  }

  /**
   * Takes a heartbeat after the health monitor has seen it. Returns the evidence if it is due, else
   * null.
   *
   * @param time the heartbeat's time
   */
  public @Nullable Evidence heartbeat(
      Heartbeat heartbeat,
      GpsTime time,
      double intervalSeconds,
      StationSettings settings,
      @Nullable Vector3 position) {
    caster = heartbeat.caster();
    if (flow == DataFlow.LEAVING) {
      return null;
    }
    if (heartbeat.state() == LinkState.ENDED || heartbeat.state() == LinkState.RETIRED) {
      flow = DataFlow.LEAVING;
      return emit(lastEmittedWindow, settings, position);
    }
    if (recorded) {
      return null;
    }
    long window = EvidenceWindows.of(time.plusSeconds(-GRACE_SECONDS));
    stoppedWindow = flow == DataFlow.STREAMING ? window : stoppedWindow;
    if (health.state() == HealthState.DOWN) {
      flow = DataFlow.DOWN;
    } else if (isFailing(heartbeat, intervalSeconds)) {
      flow = DataFlow.FAILING;
    }
    boolean clockSetBack = window < lastEmittedWindow - 2 * WINDOWS_OF_VALIDITY;
    return window > lastEmittedWindow || clockSetBack ? emit(window, settings, position) : null;
  }

  /** A link that is still connecting is not failing: an ingester has only just taken it over. */
  private static boolean isFailing(Heartbeat heartbeat, double intervalSeconds) {
    return heartbeat.state() == LinkState.UP
        ? heartbeat.silentSeconds() >= Math.max(FAILING_SECONDS, 2 * intervalSeconds)
        : heartbeat.state() != LinkState.CONNECTING;
  }

  private Evidence emit(long window, StationSettings settings, @Nullable Vector3 position) {
    lastEmittedWindow = window;
    boolean stopped = flow == DataFlow.FAILING || flow == DataFlow.DOWN;
    boolean valid = Math.abs(window - sampler.window()) <= WINDOWS_OF_VALIDITY;
    return new Evidence(
        DataOrigin.of(settings.simulated(), recorded),
        window,
        settings.leapSeconds().at(EvidenceWindows.start(window)),
        position,
        recorded ? "" : caster,
        flow,
        stopped ? (int) Math.max(0, window - stoppedWindow) : 0,
        valid && flow != DataFlow.DOWN && flow != DataFlow.LEAVING
            ? sampler.latest()
            : SkySample.NONE);
  }

  @Override
  public void transfer(State state) {
    sampler.transfer(state);
    flow = state.of(flow);
    recorded = state.of(recorded);
    caster = state.of(caster);
    lastEmittedWindow = state.of(lastEmittedWindow);
    stoppedWindow = state.of(stoppedWindow);
  }
}
