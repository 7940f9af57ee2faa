package io.epochwatch.qc.phase;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.state.State;
import java.util.List;

/**
 * One satellite's carrier phases, direction, position and clock at one station and epoch. It is the
 * part of a {@link PhaseSnapshot} from which a baseline forms that satellite's single difference.
 *
 * <p>Two stations may hold different issues of its ephemeris, which differ by metres. So each gives
 * the position and clock that its own issue has at the start of the window, and the baseline
 * converts one end's residuals to the other's issue.
 *
 * <p>The constructors round every value as it is stored, so a snapshot gives the same results
 * whether or not it has passed through Kafka.
 *
 * @param channel the GLONASS frequency channel, or {@link Signal#NO_CHANNEL}
 * @param lineOfSight the ECEF unit vector from the station to the satellite
 * @param position the satellite's ECEF position at the start of the window
 * @param clockMeters the satellite's clock at the start of the window
 * @param phases one for each band, the most dependable first
 */
public record SatellitePhases(
    Satellite satellite,
    int channel,
    Vector3 lineOfSight,
    Vector3 position,
    double clockMeters,
    List<Phase> phases) {

  private static final double STEPS_PER_METER = 1e4;

  /** A step moves the range by 0.1 mm at a station whose approximate position is 100 m off. */
  private static final double STEPS_PER_UNIT = 1e6;

  static final SatellitePhases BLANK =
      new SatellitePhases(Satellite.ofIndex(0), 0, Vector3.ZERO, Vector3.ZERO, 0, List.of());

  /**
   * One signal's carrier phase.
   *
   * @param residualMeters the phase minus the modelled range, satellite clock, troposphere and
   *     antenna. The receiver's clock, the ionosphere and the ambiguity remain in it
   * @param arcWindows for how many windows the ambiguity has been the same; zero in the first
   *     window after a rise or a cycle slip
   * @param weaknessDb how far its C/N0 is below the same signal's on the strongest satellite; zero
   *     if it is unknown
   */
  public record Phase(Signal signal, double residualMeters, int arcWindows, int weaknessDb) {
    private static final Phase BLANK = new Phase(Signal.of(GnssSystem.GPS, "1C"), 0, 0, 0);

    public Phase {
      residualMeters = round(residualMeters, STEPS_PER_METER);
    }

    private static Phase transfer(State state, Phase value) {
      return new Phase(
          state.of(value.signal),
          inSteps(state, value.residualMeters, STEPS_PER_METER),
          state.of(value.arcWindows),
          state.of(value.weaknessDb));
    }
  }

  public SatellitePhases {
    lineOfSight = round(lineOfSight, STEPS_PER_UNIT);
    position = round(position, STEPS_PER_METER);
    clockMeters = round(clockMeters, STEPS_PER_METER);
    phases = List.copyOf(phases);
  }

  static SatellitePhases transfer(State state, SatellitePhases value) {
    return new SatellitePhases(
        state.of(value.satellite),
        state.of(value.channel),
        inSteps(state, value.lineOfSight, STEPS_PER_UNIT),
        inSteps(state, value.position, STEPS_PER_METER),
        inSteps(state, value.clockMeters, STEPS_PER_METER),
        state.list(value.phases, Phase.BLANK, Phase::transfer));
  }

  private static double round(double value, double steps) {
    return (double) Math.round(value * steps) / steps;
  }

  private static Vector3 round(Vector3 v, double steps) {
    return new Vector3(round(v.x(), steps), round(v.y(), steps), round(v.z(), steps));
  }

  private static double inSteps(State state, double value, double steps) {
    return (double) state.of(Math.round(value * steps)) / steps;
  }

  private static Vector3 inSteps(State state, Vector3 v, double steps) {
    return new Vector3(
        inSteps(state, v.x(), steps), inSteps(state, v.y(), steps), inSteps(state, v.z(), steps));
  }
}
