package io.epochwatch.qc.health.sky;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Schedule;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.State;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;

/**
 * What a station normally receives from each cell of the {@link SkyGrid}: C/N0, multipath, slip
 * rate and the share of the time that satellites are tracked. Each is an EWMA over three weeks, so
 * permanent trees and walls become part of the baseline. This class follows the satellites through
 * the cells, and the health checks decide which values are learnt.
 */
public final class SkyBaseline implements State.Part {

  /** The interval between sky scans, in which a satellite moves about a quarter of a degree. */
  public static final double SCAN_SECONDS = 30;

  /** A cell is known once satellites have spent this long in it. */
  public static final double SECONDS_TO_KNOW = 600;

  /**
   * The time constant is longer than the ten days after which Galileo's tracks repeat, and shorter
   * than a season.
   */
  private static final double MEMORY_SECONDS = 21 * 86_400;

  private static final int FADE_SECONDS = 3600;

  /** A satellite that has not been tracked for more than a day's passes is not expected. */
  private static final int EXPECTED_SECONDS = 30 * 3600;

  /**
   * A satellite counts as missing only in a cell where satellites are tracked for this share of the
   * time.
   */
  private static final double NEARLY_ALWAYS = 0.9;

  /** In a cell without a baseline yet, satellites are expected above this elevation. */
  private static final double OPEN_SKY_DEGREES = 20;

  /** C/N0 minus the baseline for the signal, the satellite and the elevation. */
  public final EwmaTable cn0OffsetDb = new EwmaTable(SkyGrid.CELLS);

  /** The variance of the crossings' offsets around {@link #cn0OffsetDb}. */
  public final EwmaTable cn0VarianceDb2 = new EwmaTable(SkyGrid.CELLS);

  public final EwmaTable seenShare = new EwmaTable(SkyGrid.CELLS);
  public final SystemShares systemShares = new SystemShares();
  public final EwmaTable slipsPerThousand = new EwmaTable(SkyGrid.CELLS);

  /** The mean of ln(multipath / baseline for the signal and the elevation). */
  public final EwmaTable multipathLogRatio = new EwmaTable(SkyGrid.CELLS);

  private final List<EwmaTable> layers =
      List.of(cn0OffsetDb, cn0VarianceDb2, seenShare, slipsPerThousand, multipathLogRatio);
  private final SatelliteMap<CellCrossing> crossings = new SatelliteMap<>(CellCrossing::new);
  private final BitSet placed = new BitSet();
  private BitSet missing = new BitSet();
  private int ageSeconds;

  /** Returns how long the sky has been scanned, not counting gaps. */
  public int ageSeconds() {
    return ageSeconds;
  }

  /**
   * Returns the satellite's cell at the latest sky scan, or {@link SkyGrid#NONE} if its direction
   * was unknown.
   */
  public int cellOf(Satellite satellite) {
    CellCrossing crossing = crossings.find(satellite);
    return crossing == null ? SkyGrid.NONE : crossing.cell;
  }

  /**
   * Whether the latest sky scan lacked the satellite in a cell where satellites are nearly always
   * tracked.
   */
  public boolean isMissing(Satellite satellite) {
    return missing.get(satellite.index());
  }

  /**
   * Places each satellite in its present cell, and ends the crossings of those that have left
   * theirs.
   *
   * @param offsetDb for each slot, the satellite's C/N0 minus the value expected at its elevation,
   *     or NaN
   * @param ended receives each crossing that ends
   */
  public void scan(
      CheckedEpoch checked,
      List<Direction> unobserved,
      IntToDoubleFunction offsetDb,
      BiConsumer<Satellite, CellCrossing> ended) {
    Epoch epoch = checked.epoch();
    placed.clear();
    missing.clear();
    int trackedSystems = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Satellite satellite = epoch.satellite(slot);
      if (checked.sky().hasOrbit(slot) && satellite.system() != GnssSystem.SBAS) {
        trackedSystems |= 1 << satellite.system().ordinal();
        int cell =
            SkyGrid.cell(checked.sky().azimuthDegrees(slot), checked.sky().elevationDegrees(slot));
        CellCrossing crossing = move(satellite, cell, ended);
        crossing.add(true, offsetDb.applyAsDouble(slot));
        crossing.seenSeconds = ageSeconds;
      }
    }
    for (Direction direction : unobserved) {
      Satellite satellite = direction.satellite();
      CellCrossing known = crossings.find(satellite);
      if (known != null && (trackedSystems >> satellite.system().ordinal() & 1) != 0) {
        int cell = SkyGrid.cell(direction.azimuthDegrees(), direction.elevationDegrees());
        move(satellite, cell, ended).add(false, Double.NaN);
        double guess = direction.elevationDegrees() >= OPEN_SKY_DEGREES ? 1 : 0;
        missing.set(
            satellite.index(), seenShare.blended(cell, guess, SCAN_SECONDS) >= NEARLY_ALWAYS);
      }
    }
    endTheRest(checked.schedule(), ended);
    if (trackedSystems != 0) {
      age();
    }
  }

  private CellCrossing move(
      Satellite satellite, int cell, BiConsumer<Satellite, CellCrossing> ended) {
    CellCrossing crossing = crossings.get(satellite);
    if (crossing.endsBefore(cell)) {
      if (crossing.cell != SkyGrid.NONE) {
        ended.accept(satellite, crossing);
      }
      crossing.begin(cell);
    }
    placed.set(satellite.index());
    return crossing;
  }

  /**
   * Ends the crossings of satellites that this scan did not place. Those of a slower system that
   * was not due stay open.
   */
  private void endTheRest(Schedule schedule, BiConsumer<Satellite, CellCrossing> ended) {
    crossings.removeIf(crossing -> ageSeconds - crossing.seenSeconds > EXPECTED_SECONDS);
    crossings.forEach(
        (satellite, crossing) -> {
          if (crossing.cell != SkyGrid.NONE
              && !placed.get(satellite.index())
              && schedule.isScheduled(satellite.system())) {
            move(satellite, SkyGrid.NONE, ended);
          }
        });
  }

  private void age() {
    ageSeconds += (int) SCAN_SECONDS;
    if (ageSeconds % FADE_SECONDS == 0) {
      for (EwmaTable layer : layers) {
        layer.fade(1 - FADE_SECONDS / MEMORY_SECONDS);
      }
      systemShares.fade(1 - FADE_SECONDS / MEMORY_SECONDS);
    }
  }

  @Override
  public void transfer(State state) {
    for (EwmaTable layer : layers) {
      layer.transfer(state);
    }
    crossings.transfer(state);
    missing = state.of(missing);
    ageSeconds = state.of(ageSeconds);
    if (state.version() >= 3) {
      systemShares.transfer(state);
    }
  }
}
