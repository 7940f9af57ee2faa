package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/**
 * One station's report on one 30 s window: where it is, whether its data are flowing, and which
 * symptoms it observed. The reports of all stations are compared to find incidents, which are
 * faults that several stations share, such as a jammer or a faulty satellite. It is the record
 * value of the topic {@code gnss.evidence}.
 *
 * @param window the number of the window, as {@link EvidenceWindows} counts them
 * @param leapSeconds GPS time minus UTC
 * @param position the station's ECEF position, rounded to 100 m, or null if it is unknown
 * @param stoppedWindows for how many windows the stream has been failing or down
 */
public record Evidence(
    DataOrigin origin,
    long window,
    int leapSeconds,
    @Nullable Vector3 position,
    String caster,
    DataFlow flow,
    int stoppedWindows,
    SkySample sample) {

  public static final Evidence BLANK =
      new Evidence(DataOrigin.LIVE, 0, 0, null, "", DataFlow.LEAVING, 0, SkySample.NONE);

  private static final double GRID_METERS = 100;

  public Evidence {
    position = position == null ? null : gridSteps(position).times(GRID_METERS);
  }

  /** Serializes the record. The first byte is the format version, which is that of snapshots. */
  public byte[] toBytes() {
    return State.save(state -> transfer(state, this));
  }

  /** Throws as {@link State#restore} does. */
  public static Evidence fromBytes(byte[] bytes) {
    Evidence[] read = {BLANK};
    State.restore(bytes, state -> read[0] = transfer(state, BLANK));
    return read[0];
  }

  public static Evidence transfer(State state, Evidence value) {
    return new Evidence(
        state.of(value.origin),
        state.of(value.window),
        state.of(value.leapSeconds),
        state.optional(value.position, Vector3.ZERO, Evidence::transferPosition),
        state.of(value.caster),
        state.of(value.flow),
        state.of(value.stoppedWindows),
        SkySample.transfer(state, value.sample));
  }

  private static Vector3 transferPosition(State state, Vector3 meters) {
    Vector3 steps = gridSteps(meters);
    return new Vector3(
            state.of((int) steps.x()), state.of((int) steps.y()), state.of((int) steps.z()))
        .times(GRID_METERS);
  }

  private static Vector3 gridSteps(Vector3 meters) {
    Vector3 scaled = meters.times(1 / GRID_METERS);
    return new Vector3(
        (int) Math.rint(scaled.x()), (int) Math.rint(scaled.y()), (int) Math.rint(scaled.z()));
  }
}
