package io.epochwatch.report.sky;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Records when each satellite was tracked, and in which direction, for the availability chart and
 * the sky tracks of a report. Time is divided into at most 720 bins. Their width doubles whenever
 * they are full, so memory does not grow with the length of the data.
 */
public final class Availability implements Consumer<CheckedEpoch> {
  private static final int MOST_BINS = 720;

  /** What was seen of a satellite in one bin. The direction is the last one, or NaN. */
  public static final class Bin {
    private int epochs;
    private int dualBandEpochs;
    private int slips;
    private float azimuthDegrees = Float.NaN;
    private float elevationDegrees = Float.NaN;

    public int epochs() {
      return epochs;
    }

    /** With phase on two bands or more. */
    public int dualBandEpochs() {
      return dualBandEpochs;
    }

    public int slips() {
      return slips;
    }

    public double azimuthDegrees() {
      return azimuthDegrees;
    }

    public double elevationDegrees() {
      return elevationDegrees;
    }

    private Bin after(@Nullable Bin earlier) {
      if (earlier != null) {
        epochs += earlier.epochs;
        dualBandEpochs += earlier.dualBandEpochs;
        slips += earlier.slips;
      }
      return this;
    }
  }

  private final SortedMap<Satellite, @Nullable Bin[]> satellites = new TreeMap<>();
  private @Nullable GpsTime start;
  private double binSeconds = 0.1;
  private int binCount;

  @Override
  public void accept(CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    if (epoch.satelliteCount() == 0 || (start != null && epoch.time().isBefore(start))) {
      return;
    }
    start = start == null ? epoch.time() : start;
    if (binCount <= 1 && checked.stepSeconds() > binSeconds) {
      binSeconds = Math.min(checked.stepSeconds(), 30);
    }
    // A quarter of a step keeps epochs clear of the bins' edges.
    double seconds = epoch.time().secondsSince(start) + Math.min(0.025, binSeconds / 4);
    while (seconds / binSeconds >= MOST_BINS) {
      widen();
    }
    int index = (int) (seconds / binSeconds);
    binCount = Math.max(binCount, index + 1);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Bin bin = bin(epoch.satellite(slot), index);
      bin.epochs++;
      bin.dualBandEpochs += checked.phaseBands(slot) >= 2 ? 1 : 0;
      bin.azimuthDegrees = (float) checked.sky().azimuthDegrees(slot);
      bin.elevationDegrees = (float) checked.sky().elevationDegrees(slot);
    }
    for (Finding finding : checked.continuity().findings()) {
      if (finding instanceof Slip slip) {
        bin(slip.satellite(), index).slips++;
      }
    }
  }

  /** The start of the first bin; null before any satellite was seen. */
  public @Nullable GpsTime start() {
    return start;
  }

  public double binSeconds() {
    return binSeconds;
  }

  public int binCount() {
    return binCount;
  }

  /** In order. */
  public List<Satellite> satellites() {
    return List.copyOf(satellites.keySet());
  }

  /** Null where the satellite was not seen. */
  public @Nullable Bin find(Satellite satellite, int index) {
    @Nullable Bin[] bins = satellites.get(satellite);
    return bins == null || index >= binCount ? null : bins[index];
  }

  private Bin bin(Satellite satellite, int index) {
    @Nullable Bin[] bins = satellites.computeIfAbsent(satellite, added -> new Bin[MOST_BINS]);
    Bin bin = bins[index];
    if (bin == null) {
      bin = new Bin();
      bins[index] = bin;
    }
    return bin;
  }

  private void widen() {
    for (@Nullable Bin[] bins : satellites.values()) {
      for (int index = 0; index < MOST_BINS / 2; index++) {
        Bin later = bins[2 * index + 1];
        bins[index] = later == null ? bins[2 * index] : later.after(bins[2 * index]);
      }
      Arrays.fill(bins, MOST_BINS / 2, MOST_BINS, null);
    }
    binSeconds *= 2;
    binCount = (binCount + 1) / 2;
  }
}
