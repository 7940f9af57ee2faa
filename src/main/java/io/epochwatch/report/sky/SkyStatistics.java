package io.epochwatch.report.sky;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects C/N0, multipath and slips by direction for a report: for each signal in steps of 5° of
 * elevation, and for the station in cells of 10° of azimuth by 5° of elevation. The cells leave out
 * SBAS, whose relayed signals say little about the site.
 */
public final class SkyStatistics implements Consumer<CheckedEpoch> {
  public static final int ELEVATION_STEP_DEGREES = 5;
  public static final int AZIMUTH_STEP_DEGREES = 10;

  private static final int RINGS = 90 / ELEVATION_STEP_DEGREES;
  private static final int SECTORS = 360 / AZIMUTH_STEP_DEGREES;

  /** A part of the sky, named by its lowest elevation and azimuth. */
  public record Cell(int elevationDegrees, int azimuthDegrees, Quality quality) {}

  /** A signal's quality from an elevation up to the next step. */
  public record Ring(int elevationDegrees, Quality quality) {}

  private final Quality[] cells = qualities(RINGS * SECTORS);
  private final Quality[] @Nullable [] ringsBySignal = new Quality[Signal.COUNT][];

  @Override
  public void accept(CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (checked.sky().elevationDegrees(slot) >= 0) {
        // The cells use only a satellite's first signal: L1 C/A, E1, G1 or B1.
        if (epoch.satellite(slot).system() != GnssSystem.SBAS) {
          cell(checked.sky(), slot).add(checked, epoch.firstRow(slot));
        }
        for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
          ring(epoch.signal(row), checked.sky(), slot).add(checked, row);
        }
      }
    }
    for (Finding finding : checked.continuity().findings()) {
      if (finding instanceof Slip slip) {
        addSlip(slip, epoch.slotOf(slip.satellite()), checked.sky());
      }
    }
  }

  private void addSlip(Slip slip, int slot, Sky sky) {
    if (slot >= 0 && sky.elevationDegrees(slot) >= 0) {
      if (slip.satellite().system() != GnssSystem.SBAS) {
        cell(sky, slot).addSlip();
      }
      for (Slip.Size size : slip.sizes()) {
        ring(size.signal(), sky, slot).addSlip();
      }
    }
  }

  /** The cells that were observed. */
  public List<Cell> cells() {
    List<Cell> observed = new ArrayList<>();
    for (int index = 0; index < cells.length; index++) {
      if (cells[index].observations() > 0) {
        observed.add(
            new Cell(
                index / SECTORS * ELEVATION_STEP_DEGREES,
                index % SECTORS * AZIMUTH_STEP_DEGREES,
                cells[index]));
      }
    }
    return observed;
  }

  /** The elevations at which the signal was observed, from the horizon up. */
  public List<Ring> rings(Signal signal) {
    List<Ring> observed = new ArrayList<>();
    Quality[] rings = ringsBySignal[signal.index()];
    for (int ring = 0; rings != null && ring < RINGS; ring++) {
      if (rings[ring].observations() > 0) {
        observed.add(new Ring(ring * ELEVATION_STEP_DEGREES, rings[ring]));
      }
    }
    return observed;
  }

  private Quality cell(Sky sky, int slot) {
    int sector = Math.floorMod((int) (sky.azimuthDegrees(slot) / AZIMUTH_STEP_DEGREES), SECTORS);
    return cells[ringOf(sky, slot) * SECTORS + sector];
  }

  private Quality ring(Signal signal, Sky sky, int slot) {
    Quality[] rings = ringsBySignal[signal.index()];
    if (rings == null) {
      rings = qualities(RINGS);
      ringsBySignal[signal.index()] = rings;
    }
    return rings[ringOf(sky, slot)];
  }

  private static int ringOf(Sky sky, int slot) {
    return Math.min(RINGS - 1, (int) (sky.elevationDegrees(slot) / ELEVATION_STEP_DEGREES));
  }

  private static Quality[] qualities(int count) {
    Quality[] qualities = new Quality[count];
    Arrays.setAll(qualities, index -> new Quality());
    return qualities;
  }
}
