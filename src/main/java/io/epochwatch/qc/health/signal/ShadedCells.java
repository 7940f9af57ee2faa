package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.health.sky.SkyGrid;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.Mean;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers for each sky cell between 10° and 50° whether the last satellite to cross it was
 * shaded, which means weaker than the baseline or missing. For {@link Obstruction}, it searches the
 * sectors of up to 120° for the highest score:
 *
 * <pre>score = shaded cells − most shaded cells of any one satellite − 2 × clear cells</pre>
 *
 * <p>A sector is an obstruction if its score is at least 4, three satellites were shaded in it, and
 * the other directions are mostly clear.
 */
final class ShadedCells implements State.Part {

  /**
   * How long a crossing is remembered. Every cell on a GPS track is crossed again within this time.
   */
  private static final int VALID_SECONDS = 36 * 3600;

  /** The widest sector: a third of the horizon. A wider loss has no useful direction. */
  private static final int MOST_COLUMNS = SkyGrid.COLUMNS / 3;

  /** One clear cell cancels this many shaded cells. */
  private static final int WEIGHT_OF_A_CLEAR_CELL = 2;

  /** The score from which a sector is reported. */
  private static final int LEAST_SCORE = 4;

  private static final int FEWEST_SATELLITES = 3;

  private static final class LastCrossing implements State.Part {
    int satellite;
    int ageSeconds;
    boolean shaded;

    /** NaN if the satellite was gone. */
    float lossDb;

    @Override
    public void transfer(State state) {
      satellite = state.of(satellite);
      ageSeconds = state.of(ageSeconds);
      shaded = state.of(shaded);
      lossDb = state.of(lossDb);
    }
  }

  private final @Nullable LastCrossing[] cells =
      new LastCrossing[SkyGrid.LOW_RINGS * SkyGrid.COLUMNS];

  void note(int cell, Satellite satellite, boolean shaded, double lossDb, int ageSeconds) {
    // Skip the lowest ring, where tracking depends on the elevation mask and on where the cell is
    // crossed.
    if (cell >= SkyGrid.COLUMNS && cell < cells.length) {
      LastCrossing crossing = new LastCrossing();
      crossing.satellite = satellite.index();
      crossing.ageSeconds = ageSeconds;
      crossing.shaded = shaded;
      crossing.lossDb = (float) lossDb;
      cells[cell] = crossing;
    }
  }

  /** Returns the C/N0 loss at the cell's latest crossing, or NaN if it is unknown. */
  double lossDb(int cell) {
    LastCrossing crossing = cell < cells.length ? cells[cell] : null;
    return crossing == null ? Double.NaN : crossing.lossDb;
  }

  /** Whether the satellite was gone at the cell's latest crossing. */
  boolean wasBlocked(int cell) {
    LastCrossing crossing = cell < cells.length ? cells[cell] : null;
    return crossing != null && crossing.shaded && Float.isNaN(crossing.lossDb);
  }

  void forgetOld(int ageSeconds) {
    for (int cell = 0; cell < cells.length; cell++) {
      LastCrossing crossing = cells[cell];
      if (crossing != null && ageSeconds - crossing.ageSeconds > VALID_SECONDS) {
        cells[cell] = null;
      }
    }
  }

  /** Returns the sector with the highest score, or null if none qualifies. */
  @Nullable ObstructedSector find() {
    ObstructedSector best = null;
    int bestScore = LEAST_SCORE - 1;
    for (int first = 0; first < SkyGrid.COLUMNS; first++) {
      for (int columns = 1; columns <= MOST_COLUMNS && isShaded(first); columns++) {
        for (int rings = 1; rings <= SkyGrid.LOW_RINGS && isShaded(first + columns - 1); rings++) {
          SectorCount count = new SectorCount(first, columns, rings);
          if (count.score() > bestScore && count.standsOut()) {
            bestScore = count.score();
            best = count.sector();
          }
        }
      }
    }
    return best;
  }

  /** Whether a sector that has been reported is still more shaded than clear. */
  boolean stillCover(ObstructedSector sector) {
    SectorCount count = new SectorCount(sector.firstColumn(), sector.columns(), sector.rings());
    return count.shaded > count.clear && count.shaded >= LEAST_SCORE / 2;
  }

  private boolean isShaded(int column) {
    for (int ring = 0; ring < SkyGrid.LOW_RINGS; ring++) {
      LastCrossing crossing = cells[SkyGrid.lowCell(ring, column)];
      if (crossing != null && crossing.shaded) {
        return true;
      }
    }
    return false;
  }

  /**
   * Counts the shaded and the clear cells of one sector. A cell that was last crossed before the
   * sector's first shaded crossing is ignored.
   */
  private final class SectorCount {
    private final int first;
    private final int columns;
    private final int rings;
    private final Map<Integer, Integer> cellsBySatellite = new HashMap<>();
    private final Mean lossDb = new Mean();
    private int sinceSeconds = Integer.MAX_VALUE;
    private int mostByOneSatellite;
    private int shaded;
    private int clear;

    SectorCount(int first, int columns, int rings) {
      this.first = first;
      this.columns = columns;
      this.rings = rings;
      for (int place = 0; place < columns * rings; place++) {
        LastCrossing crossing = at(place);
        if (crossing != null && crossing.shaded) {
          shaded++;
          lossDb.add(crossing.lossDb);
          sinceSeconds = Math.min(sinceSeconds, crossing.ageSeconds);
          mostByOneSatellite =
              Math.max(
                  mostByOneSatellite, cellsBySatellite.merge(crossing.satellite, 1, Integer::sum));
        }
      }
      for (int place = 0; place < columns * rings; place++) {
        LastCrossing crossing = at(place);
        clear +=
            crossing != null && !crossing.shaded && crossing.ageSeconds >= sinceSeconds ? 1 : 0;
      }
    }

    int score() {
      return shaded - mostByOneSatellite - WEIGHT_OF_A_CLEAR_CELL * clear;
    }

    /**
     * Whether the sector differs from the rest of the sky. If a ring is also shaded in other
     * directions, the cause is a mask or the antenna.
     */
    boolean standsOut() {
      int allClear = 0;
      for (int ring = 0; ring < rings; ring++) {
        int shadedElsewhere = 0;
        int clearElsewhere = 0;
        for (int column = first + columns; column < first + SkyGrid.COLUMNS; column++) {
          LastCrossing crossing = cells[SkyGrid.lowCell(ring, column)];
          if (crossing != null && crossing.ageSeconds >= sinceSeconds) {
            shadedElsewhere += crossing.shaded ? 1 : 0;
            clearElsewhere += crossing.shaded ? 0 : 1;
          }
        }
        if (shadedElsewhere > Math.max(1, clearElsewhere)) {
          return false;
        }
        allClear += clearElsewhere - shadedElsewhere;
      }
      return cellsBySatellite.size() >= FEWEST_SATELLITES && allClear >= LEAST_SCORE;
    }

    ObstructedSector sector() {
      return new ObstructedSector(
          first, columns, rings, cellsBySatellite.size(), lossDb.value(), lossDb.count() < shaded);
    }

    private @Nullable LastCrossing at(int place) {
      return cells[SkyGrid.lowCell(place % rings, first + place / rings)];
    }
  }

  @Override
  public void transfer(State state) {
    state.sparse(cells, cell -> new LastCrossing());
  }
}
