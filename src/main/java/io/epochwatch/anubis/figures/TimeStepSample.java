package io.epochwatch.anubis.figures;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Each satellite's elevation, azimuth, number of bands and signal strengths at one time step of an
 * Anubis report (every 15 minutes by default). The report's time series are made of these samples.
 */
public final class TimeStepSample {
  /** What is known of each satellite. */
  public enum Quantity {
    ELEVATION_DEGREES,
    AZIMUTH_DEGREES,
    CODE_BANDS,
    PHASE_BANDS
  }

  private final Epoch epoch;
  private final double[][] bySlot;

  /**
   * @param moved the current position of a moving receiver; null to use the directions that the
   *     engine computed
   */
  TimeStepSample(CheckedEpoch checked, SatelliteGeometry geometry, @Nullable LocalFrame moved) {
    epoch = checked.epoch();
    bySlot = new double[epoch.satelliteCount()][];
    Sky sky = checked.sky();
    for (int slot = 0; slot < bySlot.length; slot++) {
      double elevation = sky.elevationDegrees(slot);
      double azimuth = sky.azimuthDegrees(slot);
      Ephemeris orbit =
          moved == null ? null : geometry.ephemeris(epoch.satellite(slot), epoch.time());
      if (moved != null && orbit != null) {
        Vector3 sight = Orbits.state(orbit, epoch.time()).position().minus(moved.origin());
        elevation = Math.toDegrees(moved.elevationRadians(sight));
        azimuth = Math.toDegrees(moved.azimuthRadians(sight));
      }
      boolean shown = epoch.satellite(slot).system() != GnssSystem.SBAS;
      bySlot[slot] =
          new double[] {
            shown ? elevation : Double.NaN,
            shown ? azimuth : Double.NaN,
            checked.codeBands(slot),
            checked.phaseBands(slot)
          };
    }
  }

  void hideUnhealthy(NavigationMessages messages) {
    for (int slot = 0; slot < bySlot.length; slot++) {
      if (messages.isUnhealthy(epoch.satellite(slot), epoch.time().nanos())) {
        bySlot[slot][Quantity.ELEVATION_DEGREES.ordinal()] = Double.NaN;
        bySlot[slot][Quantity.AZIMUTH_DEGREES.ordinal()] = Double.NaN;
      }
    }
  }

  /** NaN for the satellites that were not observed. */
  public double[] row(GnssSystem system, Quantity quantity) {
    double[] row = SignalSeries.emptyRow();
    for (int slot = 0; slot < bySlot.length; slot++) {
      if (epoch.satellite(slot).system() == system) {
        row[epoch.satellite(slot).number()] = bySlot[slot][quantity.ordinal()];
      }
    }
    return row;
  }

  /** The system's satellites that were observed. */
  public List<Satellite> satellites(GnssSystem system) {
    List<Satellite> satellites = new ArrayList<>();
    for (int slot = 0; slot < bySlot.length; slot++) {
      if (epoch.satellite(slot).system() == system) {
        satellites.add(epoch.satellite(slot));
      }
    }
    return satellites;
  }

  void addStrengths(long stepNanos, int columns, Map<Signal, SignalSeries> results) {
    for (int slot = 0; slot < bySlot.length; slot++) {
      Satellite satellite = epoch.satellite(slot);
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        double dbHz = epoch.cn0DbHz(row);
        if (satellite.number() <= columns && !Double.isNaN(dbHz)) {
          results
              .computeIfAbsent(epoch.signal(row), unused -> new SignalSeries())
              .put(stepNanos, satellite, dbHz);
        }
      }
    }
  }
}
