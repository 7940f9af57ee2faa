package io.epochwatch.qc.health.signal;

import io.epochwatch.qc.health.sky.SkyGrid;
import io.epochwatch.qc.state.State;
import java.util.List;

/**
 * A sector of the sky, from the horizon upwards, in which a new obstruction weakens or blocks
 * satellites. Its extent is given in columns (azimuth) and rings (elevation) of the {@link
 * SkyGrid}.
 *
 * @param satellites how many different satellites were affected
 * @param lossDb the mean C/N0 loss of the satellites that were still tracked, or NaN if none was
 * @param anyGone whether some satellites were blocked completely
 */
record ObstructedSector(
    int firstColumn, int columns, int rings, int satellites, double lossDb, boolean anyGone) {
  static final ObstructedSector BLANK = new ObstructedSector(0, 0, 0, 0, 0, false);

  private static final double COLUMN_DEGREES = 360.0 / SkyGrid.COLUMNS;
  private static final List<String> COMPASS =
      List.of(
          "north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west");

  /** Returns the azimuth of the sector's middle. */
  int azimuthDegrees() {
    return (int) Math.round((firstColumn + columns / 2.0) * COLUMN_DEGREES) % 360;
  }

  boolean contains(int cell) {
    return reaches(cell, 0);
  }

  /**
   * Whether the cell is in the sector or next to it. The sector's edges are uncertain by one cell.
   */
  boolean touches(int cell) {
    return reaches(cell, 1);
  }

  private boolean reaches(int cell, int margin) {
    return cell != SkyGrid.NONE
        && cell / SkyGrid.COLUMNS < Math.min(rings + margin, SkyGrid.LOW_RINGS)
        && Math.floorMod(cell - firstColumn + margin, SkyGrid.COLUMNS) < columns + 2 * margin;
  }

  String describe() {
    String weaker = Double.isNaN(lossDb) ? "" : Math.round(lossDb) + " dB weaker";
    return "New obstruction to the "
        + COMPASS.get(Math.round(azimuthDegrees() / 45f) % COMPASS.size())
        + " (azimuth "
        + SkyGrid.azimuthFrom(SkyGrid.lowCell(0, firstColumn))
        + "° to "
        + SkyGrid.azimuthTo(SkyGrid.lowCell(0, firstColumn + columns - 1))
        + "°, up to "
        + SkyGrid.elevationTo(SkyGrid.lowCell(rings - 1, 0))
        + "° high): "
        + satellites
        + " satellites were "
        + (weaker.isEmpty() ? "lost" : anyGone ? weaker + " or lost" : weaker)
        + " there, and the rest of the sky is as usual";
  }

  static ObstructedSector transfer(State state, ObstructedSector value) {
    return new ObstructedSector(
        state.of(value.firstColumn),
        state.of(value.columns),
        state.of(value.rings),
        state.of(value.satellites),
        state.of(value.lossDb),
        state.of(value.anyGone));
  }
}
