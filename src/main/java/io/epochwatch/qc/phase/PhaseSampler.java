package io.epochwatch.qc.phase;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.orbit.SatelliteState;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.health.HealthMonitor;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.position.ExpectedPosition;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Continuity;
import io.epochwatch.qc.measure.result.Movement;
import io.epochwatch.qc.phase.AntennaSetup.Source;
import io.epochwatch.qc.phase.PhaseSnapshot.Content;
import io.epochwatch.qc.phase.SatellitePhases.Phase;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.MainBands;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.PhaseCentre;
import io.epochwatch.station.StationSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Samples one station's carrier phases for the baselines that check its coordinates. It makes a
 * {@link PhaseSnapshot} at the first epoch in each two-minute window, wherever in the window that
 * lies. At the epochs between, it only notes which arcs end and whether the antenna moves.
 */
public final class PhaseSampler implements State.Part {
  /**
   * Below this, multipath and errors of the troposphere model outweigh what a satellite adds to the
   * geometry.
   */
  private static final double MASK_DEGREES = 10;

  /** The fewest that give three double differences, one for each coordinate. */
  private static final int FEWEST_SATELLITES = 4;

  /**
   * A smaller movement is within the tolerance of the check, and is not worth the loss of a day's
   * baselines.
   */
  private static final double SMALLEST_MOVEMENT_METERS = 0.02;

  /**
   * The same for a change of calibration, which the ionosphere-free combination magnifies. A
   * smaller change occurs when a new connection gives the antenna's type before its serial number.
   */
  private static final double SMALLEST_RECALIBRATION_METERS = 0.01;

  private static final int FORGET_AFTER_WINDOWS = 10;

  private final HealthMonitor health;
  private final SatelliteGeometry geometry;
  private final SatelliteMap<PhaseArcs> arcs = new SatelliteMap<>(PhaseArcs::new);
  private AntennaModel antenna = AntennaModel.NONE;
  private long lastWindow;
  private long movedWindow;
  private boolean recorded;

  /** Whether a snapshot has been sent since the station last left. */
  private boolean present;

  public PhaseSampler(HealthMonitor health, SatelliteGeometry geometry) {
    this.health = health;
    this.geometry = geometry;
  }

  /**
   * Sets the model with which phases are reduced to the antenna reference point. Another model puts
   * a step into the reduced phases, so it ends all arcs. If its phase centres lie elsewhere, it
   * counts as a movement, which restarts the baselines.
   */
  public void antenna(AntennaModel model) {
    if (!model.equals(antenna)) {
      arcs.removeIf(all -> true);
      if (lastWindow > 0 && metersBetween(antenna, model) >= SMALLEST_RECALIBRATION_METERS) {
        movedWindow = Math.max(movedWindow, lastWindow + 1);
      }
    }
    antenna = model;
  }

  /** The largest distance between two models' phase centres on one frequency. */
  private static double metersBetween(AntennaModel one, AntennaModel other) {
    double meters = 0;
    for (PhaseCentre a : one.phaseCentres()) {
      for (PhaseCentre b : other.phaseCentres()) {
        if (a.carrierHz() == b.carrierHz()) {
          meters = Math.max(meters, a.offsetMeters().minus(b.offsetMeters()).length());
        }
      }
    }
    return meters;
  }

  /**
   * Takes an epoch after the health monitor has seen it. Returns the snapshot if one is due, else
   * null.
   */
  public @Nullable PhaseSnapshot epoch(CheckedEpoch checked, StationSettings settings) {
    long window = PhaseSnapshot.windowOf(checked.epoch().time());
    if (window < lastWindow) {
      // The time tags have been set back.
      arcs.removeIf(all -> true);
      lastWindow = 0;
      movedWindow = Math.min(movedWindow, window);
    }
    endArcs(checked);
    Movement movement = checked.continuity().movement();
    if (movement != null && movement.offset().length() >= SMALLEST_MOVEMENT_METERS) {
      movedWindow = window + 1;
    }
    if (window == lastWindow || checked.schedule().awaitsSlowerSystem()) {
      return null;
    }
    lastWindow = window;
    recorded = Double.isNaN(checked.latencySeconds());
    present = true;
    arcs.removeIf(satellite -> satellite.lastWindow() < window - FORGET_AFTER_WINDOWS);
    return snapshot(checked, settings, window);
  }

  /** Returns the last snapshot if the heartbeat says that the station is leaving, else null. */
  public @Nullable PhaseSnapshot heartbeat(Heartbeat heartbeat, StationSettings settings) {
    if (!present
        || (heartbeat.state() != LinkState.ENDED && heartbeat.state() != LinkState.RETIRED)) {
      return null;
    }
    present = false;
    return new PhaseSnapshot(
        origin(settings),
        DataFlow.LEAVING,
        lastWindow,
        0,
        0,
        Content.NO_ORBITS,
        AntennaSetup.BLANK,
        List.of());
  }

  /**
   * A repaired slip also ends its arc. Under trees too many repairs are wrong, and a float
   * ambiguity costs little.
   */
  private void endArcs(CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    for (Finding finding : checked.continuity().findings()) {
      if (finding instanceof Slip slip) {
        for (Slip.Size size : slip.sizes()) {
          Long cycles = size.cycles();
          if (cycles == null || cycles != 0) {
            endArc(slip.satellite(), size.signal());
          }
        }
      }
    }
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        if (checked.continuity().startsArc(row)) {
          endArc(epoch.satellite(slot), epoch.signal(row));
        }
      }
    }
  }

  private void endArc(Satellite satellite, Signal signal) {
    PhaseArcs known = arcs.find(satellite);
    if (known != null) {
      known.end(signal);
    }
  }

  private PhaseSnapshot snapshot(CheckedEpoch checked, StationSettings settings, long window) {
    Epoch epoch = checked.epoch();
    Sky sky = checked.sky();
    List<SatellitePhases> satellites = new ArrayList<>();
    int withOrbits = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Ephemeris ephemeris = geometry.ephemeris(epoch.satellite(slot), epoch.time());
      if (ephemeris == null || !sky.hasModel(slot) || sky.elevationDegrees(slot) < MASK_DEGREES) {
        continue;
      }
      withOrbits++;
      List<Phase> phases = phases(checked, slot, window);
      if (phases.size() >= 2) {
        SatelliteState state =
            SatelliteGeometry.sharedState(ephemeris, PhaseSnapshot.startOf(window));
        satellites.add(
            new SatellitePhases(
                epoch.satellite(slot),
                epoch.channel(slot),
                sky.lineOfSight(slot),
                state.position(),
                state.clockSeconds() * Physics.SPEED_OF_LIGHT,
                phases));
      }
    }
    Content content = Content.USABLE;
    if (movedWindow > window || health.isDataInvalid()) {
      content = Content.UNSTEADY;
    } else if (satellites.size() < FEWEST_SATELLITES) {
      content = withOrbits < FEWEST_SATELLITES ? Content.NO_ORBITS : Content.ONE_BAND;
    }
    return new PhaseSnapshot(
        origin(settings),
        recorded ? DataFlow.RECORDING : DataFlow.STREAMING,
        window,
        (int) Math.round(epoch.time().secondsSince(PhaseSnapshot.startOf(window)) * 1000),
        settings.leapSeconds().at(epoch.time()),
        content,
        setup(checked, settings),
        content == Content.USABLE ? satellites : List.of());
  }

  private List<Phase> phases(CheckedEpoch checked, int slot, long window) {
    Epoch epoch = checked.epoch();
    Sky sky = checked.sky();
    PhaseArcs known = arcs.get(epoch.satellite(slot));
    List<Phase> phases = new ArrayList<>();
    for (int band : MainBands.inOrder(epoch.satellite(slot).system())) {
      int row = rowOfBand(checked, slot, band, known);
      if (row < 0) {
        continue;
      }
      Signal signal = epoch.signal(row);
      double meters =
          checked.continuity().phaseCycles(row) * signal.wavelengthMeters(epoch.channel(slot))
              - sky.modelMeters(slot)
              - antenna.correctionMeters(
                  signal, sky.azimuthDegrees(slot), sky.elevationDegrees(slot));
      if (Double.isFinite(meters)) {
        phases.add(new Phase(signal, meters, known.use(signal, window), weaknessDb(epoch, row)));
      }
    }
    return phases;
  }

  /**
   * How far the row's C/N0 is below the same signal's on its strongest satellite; zero if it is
   * unknown.
   */
  private static int weaknessDb(Epoch epoch, int row) {
    double strongest = epoch.cn0DbHz(row);
    for (int other = 0; other < epoch.rowCount(); other++) {
      if (epoch.signal(other) == epoch.signal(row) && epoch.cn0DbHz(other) > strongest) {
        strongest = epoch.cn0DbHz(other);
      }
    }
    // Without the secret code, a receiver loses two decibels of P(Y) for each one of the signal.
    Signal signal = epoch.signal(row);
    boolean codeless =
        signal.system() == GnssSystem.GPS && "WPYDN".indexOf(signal.attribute()) >= 0;
    return (int) Math.round((strongest - epoch.cn0DbHz(row)) / (codeless ? 2 : 1));
  }

  /** The row of the signal whose arc goes on, else of the band's first usable phase, else -1. */
  private static int rowOfBand(CheckedEpoch checked, int slot, int band, PhaseArcs known) {
    Epoch epoch = checked.epoch();
    Continuity continuity = checked.continuity();
    int first = -1;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      if (epoch.signal(row).band() == band && continuity.usable(row)) {
        if (known.continues(epoch.signal(row))) {
          return row;
        }
        first = first < 0 ? row : first;
      }
    }
    return first;
  }

  private AntennaSetup setup(CheckedEpoch checked, StationSettings settings) {
    StationMetadata metadata = checked.metadata();
    LocalFrame horizon = checked.sky().horizon();
    Expectation expected = settings.expected();
    Vector3 stated = ExpectedPosition.referencePoint(expected, metadata);
    Source source = Source.EXPECTED;
    if (stated == null && !metadata.approximate()) {
      // Without the option "position", which must not hide what is broadcast.
      stated = StationSettings.DEFAULT.declaredPosition(metadata);
      source = Source.BROADCAST;
    }
    if (stated == null) {
      stated = settings.declaredPosition(metadata);
      source = stated == null ? Source.NONE : Source.APPROXIMATE;
    }
    return new AntennaSetup(
        horizon == null ? null : horizon.origin(),
        stated,
        source,
        expected.eccentricityOr(metadata),
        Expectation.singleSpaced(expected.antennaTypeOr(metadata)).toUpperCase(Locale.ROOT),
        antenna.isCalibrated(),
        movedWindow,
        health.problems().stream().anyMatch(problem -> problem.cause() == Cause.POSITION_SHIFT));
  }

  private DataOrigin origin(StationSettings settings) {
    return DataOrigin.of(settings.simulated(), recorded);
  }

  @Override
  public void transfer(State state) {
    byte[] model = state.of(antenna.toBytes());
    antenna = state.restoring() ? AntennaModel.fromBytes(model) : antenna;
    arcs.transfer(state);
    lastWindow = state.of(lastWindow);
    movedWindow = state.of(movedWindow);
    recorded = state.of(recorded);
    present = state.of(present);
  }
}
