package io.epochwatch.qc.phase;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.state.State;
import io.epochwatch.text.Keyed;
import org.jspecify.annotations.Nullable;

/**
 * Where a station's antenna is said to be, what kind it is and whether it has moved. It is sent
 * with the station's carrier phases for the check of coordinates. Positions are those of the
 * antenna reference point (ARP), in ECEF metres.
 *
 * @param approximate the position for which the snapshot's ranges were modelled, which may be tens
 *     of metres off; null before the first code position
 * @param stated the position that is to be checked; null if the source is {@code NONE}
 * @param eccentricity from the marker to the ARP
 * @param type the antenna's IGS name with its radome, in capitals and with single spaces; or empty
 * @param modelled whether the phases were reduced to the ARP with a model of the antenna
 * @param movedWindow the first window after the antenna last moved or got a much different
 *     calibration; zero if neither has happened
 * @param displaced whether the station's own health says that the antenna is no longer in its place
 */
public record AntennaSetup(
    @Nullable Vector3 approximate,
    @Nullable Vector3 stated,
    Source source,
    Enu eccentricity,
    String type,
    boolean modelled,
    long movedWindow,
    boolean displaced) {

  public static final AntennaSetup BLANK =
      new AntennaSetup(null, null, Source.NONE, Enu.ZERO, "", false, 0, false);

  /** Where the stated position comes from. */
  public enum Source implements Keyed {
    /** The operator's surveyed position. */
    EXPECTED,
    /** RTCM 1005 or 1006. */
    BROADCAST,
    /** A RINEX header, or the station option {@code position}. Neither need be exact. */
    APPROXIMATE,
    NONE;

    /** Whether the position is meant exactly, so that a difference from it is a fault. */
    public boolean isExact() {
      return this == EXPECTED || this == BROADCAST;
    }
  }

  /**
   * Whether the two antennas' phase centres drop out of a baseline's height: both are modelled, or
   * neither is and they are of one type.
   */
  public boolean cancelsWith(AntennaSetup other) {
    return modelled == other.modelled && (modelled || (namesType() && type.equals(other.type)));
  }

  /** False for the names that stations send in place of their antenna's. */
  private boolean namesType() {
    return !type.isEmpty()
        && !type.contains("NULLANTENNA")
        && !type.contains("UNKNOWN")
        && !type.startsWith("NONE");
  }

  public static AntennaSetup transfer(State state, AntennaSetup value) {
    Enu eccentricity = value.eccentricity;
    return new AntennaSetup(
        state.optional(value.approximate, Vector3.ZERO, State::of),
        state.optional(value.stated, Vector3.ZERO, State::of),
        state.of(value.source),
        new Enu(
            state.of(eccentricity.east()),
            state.of(eccentricity.north()),
            state.of(eccentricity.up())),
        state.of(value.type),
        state.of(value.modelled),
        state.of(value.movedWindow),
        state.of(value.displaced));
  }
}
