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

/** Made-up stations in Europe, of which one in fifty has a fault of its own at any time. */
public final class FailingNetwork {
  /** Every fault that also shows in some incident. */
  public static final List<ObjLongConsumer<MadeUp>> FAULTS =
      List.of(
          (station, round) -> station.jam(RadioBand.L1, round),
          MadeUp::fadeAll,
          (station, round) -> station.flow(DataFlow.DOWN, round),
          (station, round) -> station.sign(SymptomFlag.IRREGULAR, "", round, 2),
          (station, round) -> station.sign(SymptomFlag.TEC_JUMP, "", round, 2),
          (station, round) -> station.accuse(SatelliteFaultKind.ABSENCE, 0, true),
          (station, round) -> station.problem(Cause.SLIP_BURST, "", round));

  private static final double FAILING_SHARE = 0.02;

  public final List<MadeUp> stations = new ArrayList<>();
  private final List<ObjLongConsumer<MadeUp>> faults;
  private final int faultRounds;
  private final SplittableRandom random;
  private final long[] mendedRound;
  private long failingRounds;
  private long rounds;

  /** Half of the stations lie in ten towns, and each caster has twenty. */
  public FailingNetwork(
      int size, List<ObjLongConsumer<MadeUp>> faults, int faultRounds, long seed) {
    this.faults = faults;
    this.faultRounds = faultRounds;
    random = new SplittableRandom(seed);
    mendedRound = new long[size];
    for (int i = 0; i < size; i++) {
      double latitude =
          i % 2 == 0 ? random.nextDouble(38, 62) : 40 + i % 20 + random.nextDouble(0.5);
      double longitude =
          i % 2 == 0 ? random.nextDouble(-8, 28) : i * 7 % 20 + random.nextDouble(0.5);
      stations.add(new MadeUp("STATION" + i, latitude, longitude));
      stations.get(i).caster = "caster" + i / 20;
    }
  }

  /** Mends and breaks stations for a round. */
  public void advance(long round) {
    for (int i = 0; i < stations.size(); i++) {
      if (mendedRound[i] == round) {
        stations.get(i).mend();
      }
      if (mendedRound[i] <= round
          && random.nextDouble() < FAILING_SHARE / (1 - FAILING_SHARE) / faultRounds) {
        faults.get(random.nextInt(faults.size())).accept(stations.get(i), round);
        mendedRound[i] = round + faultRounds;
      }
      failingRounds += mendedRound[i] > round ? 1 : 0;
    }
    rounds++;
  }

  double failingShare() {
    return (double) failingRounds / rounds / stations.size();
  }
}
