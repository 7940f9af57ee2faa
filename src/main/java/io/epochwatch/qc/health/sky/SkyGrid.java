package io.epochwatch.qc.health.sky;

/**
 * Divides a station's sky into 148 numbered cells, in rings of elevation and columns of azimuth.
 * Below 50°, where obstructions occur, the cells are 15° wide and 10° high, and above that they are
 * wider. Snapshots store the cell numbers, so the grid must never change.
 */
public final class SkyGrid {
  /** The cell of a satellite whose direction is not known. */
  public static final int NONE = -1;

  /** The low rings all have this many cells. */
  public static final int COLUMNS = 24;

  public static final int LOW_RINGS = 5;

  private static final int RING_DEGREES = 10;
  private static final int[] FIRST_CELLS = {0, 24, 48, 72, 96, 120, 132, 144, 148};
  static final int RINGS = FIRST_CELLS.length - 1;

  public static final int CELLS = FIRST_CELLS[RINGS];

  private SkyGrid() {}

  public static int cell(double azimuthDegrees, double elevationDegrees) {
    if (!(elevationDegrees >= 0 && azimuthDegrees >= 0)) {
      return NONE;
    }
    int ring = Math.min(RINGS - 1, (int) (elevationDegrees / RING_DEGREES));
    return FIRST_CELLS[ring] + (int) (azimuthDegrees * columns(ring) / 360) % columns(ring);
  }

  /**
   * Returns a cell in one of the rings below 50°. Columns count clockwise from north, and wrap
   * around.
   */
  public static int lowCell(int ring, int column) {
    return FIRST_CELLS[ring] + column % COLUMNS;
  }

  public static int azimuthFrom(int cell) {
    int ring = ring(cell);
    return (cell - FIRST_CELLS[ring]) * 360 / columns(ring);
  }

  public static int azimuthTo(int cell) {
    return azimuthFrom(cell) + 360 / columns(ring(cell));
  }

  public static int elevationFrom(int cell) {
    return ring(cell) * RING_DEGREES;
  }

  public static int elevationTo(int cell) {
    return ring(cell) == RINGS - 1 ? 90 : elevationFrom(cell) + RING_DEGREES;
  }

  static int ring(int cell) {
    int ring = 0;
    while (cell >= FIRST_CELLS[ring + 1]) {
      ring++;
    }
    return ring;
  }

  private static int columns(int ring) {
    return FIRST_CELLS[ring + 1] - FIRST_CELLS[ring];
  }
}
