package io.epochwatch.qc.health.sky;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A copy of a station's {@link SkyBaseline} for the sky plot of the API and the status page. The
 * component names are the JSON field names. Cells that no satellite has crossed are left out.
 */
public record SkyMap(List<Patch> cells) {
  /**
   * One cell of the sky, with its edges in degrees. A null value is unknown.
   *
   * @param cn0OffsetDb the cell's baseline C/N0 minus the station's baseline at this elevation
   * @param seenShare the share of the time, from 0 to 1, that a satellite in the cell is tracked
   * @param slipsPerThousand the cell's baseline of slips per 1,000 observations
   * @param multipathRatio the cell's baseline multipath divided by the station's at this elevation
   * @param lossDb how far the latest crossing's C/N0 was below the baseline
   * @param obstructed whether the cell is part of an obstruction that is being reported
   */
  public record Patch(
      int azimuthFrom,
      int azimuthTo,
      int elevationFrom,
      int elevationTo,
      @Nullable Double cn0OffsetDb,
      @Nullable Double seenShare,
      @Nullable Double slipsPerThousand,
      @Nullable Double multipathRatio,
      @Nullable Double lossDb,
      boolean obstructed) {}
}
