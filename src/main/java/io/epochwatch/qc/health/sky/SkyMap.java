package io.epochwatch.qc.health.sky;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a station's sky memory holds, for display: plain values under their JSON names. It changes
 * slowly, and has at most about 150 cells. Cells that no satellite has crossed are left out.
 */
public record SkyMap(List<Patch> cells) {
  /**
   * One cell of the sky, with its edges in degrees. Null means "not known".
   *
   * @param cn0OffsetDb the normal C/N0 here less the station's normal at this elevation
   * @param seenShare how often a satellite that stands here is tracked, from 0 to 1
   * @param slipsPerThousand the normal rate of slips
   * @param multipathRatio the normal multipath here over the station's normal at this elevation
   * @param lossDb how far the latest passes were below the normal
   * @param obstructed the cell is part of an obstruction that is being reported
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
