package io.epochwatch.network.detection;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.SatelliteFaultKind;
import io.epochwatch.qc.evidence.SymptomFlag;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ObjLongConsumer;

/**
 * A network of {@link ScriptedStation}s in Europe, of which 2% have an unrelated fault at any time.
 */
public final class FailingNetwork {
  /** Every fault that also shows in some incident. */
  public static final List<ObjLongConsumer<ScriptedStation>> FAULTS =
      List.of(
          (station, window) -> station.jam(RadioBand.L1, window),
          ScriptedStation::fadeAll,
          (station, window) -> station.flow(DataFlow.DOWN, window),
          (station, window) -> station.flag(SymptomFlag.IRREGULAR, "", window, 2),
          (station, window) -> station.flag(SymptomFlag.TEC_JUMP, "", window, 2),
          (station, window) -> station.addAnomaly(SatelliteFaultKind.ABSENCE, 0, true),
          (station, window) -> station.problem(Cause.SLIP_BURST, "", window));

  private static final double FAILING_SHARE = 0.02;

  public final List<ScriptedStation> stations = new ArrayList<>();
  private final List<ObjLongConsumer<ScriptedStation>> faults;
  private final int faultWindows;
  private final SplittableRandom random;
  private final long[] mendedWindow;
  private long failingWindows;
  private long windows;

  /** Half of the stations lie in ten towns, and each caster has twenty. */
  public FailingNetwork(
      int size, List<ObjLongConsumer<ScriptedStation>> faults, int faultWindows, long seed) {
    this.faults = faults;
    this.faultWindows = faultWindows;
    random = new SplittableRandom(seed);
    mendedWindow = new long[size];
    for (int i = 0; i < size; i++) {
      double latitude =
          i % 2 == 0 ? random.nextDouble(38, 62) : 40 + i % 20 + random.nextDouble(0.5);
      double longitude =
          i % 2 == 0 ? random.nextDouble(-8, 28) : i * 7 % 20 + random.nextDouble(0.5);
      stations.add(new ScriptedStation("STATION" + i, latitude, longitude));
      stations.get(i).caster = "caster" + i / 20;
    }
  }

  /** Ends the faults that are over and starts new ones at random, for this window. */
  public void advance(long window) {
    for (int i = 0; i < stations.size(); i++) {
      if (mendedWindow[i] == window) {
        stations.get(i).mend();
      }
      if (mendedWindow[i] <= window
          && random.nextDouble() < FAILING_SHARE / (1 - FAILING_SHARE) / faultWindows) {
        faults.get(random.nextInt(faults.size())).accept(stations.get(i), window);
        mendedWindow[i] = window + faultWindows;
      }
      failingWindows += mendedWindow[i] > window ? 1 : 0;
    }
    windows++;
  }

  double failingShare() {
    return (double) failingWindows / windows / stations.size();
  }
}
