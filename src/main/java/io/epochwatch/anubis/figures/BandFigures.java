package io.epochwatch.anubis.figures;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** How many of a system's satellites had two bands, epoch by epoch. */
public final class BandFigures {
  private static final int FEWEST_SATELLITES = 4;

  /** The counts of the codes, or of the phases. */
  public static final class Side {
    private final int[] dualAtEpoch;
    private final int[] dualOfSatellite = new int[Satellite.MAX_NUMBER + 1];
    private long poorSatelliteEpochs;
    private int poorEpochs;

    private Side(int epochs) {
      dualAtEpoch = new int[epochs];
    }

    private void add(Satellite satellite, Presence.Run run, int bands) {
      if (bands < 2) {
        poorSatelliteEpochs += run.end - run.first;
        return;
      }
      dualOfSatellite[satellite.number()] += run.end - run.first;
      for (int epoch = run.first; epoch < run.end; epoch++) {
        dualAtEpoch[epoch]++;
      }
    }

    /** Satellite-epochs with fewer than two bands. */
    public long poorSatelliteEpochs() {
      return poorSatelliteEpochs;
    }

    /** Epochs with fewer than four satellites on two bands. */
    public int poorEpochs() {
      return poorEpochs;
    }
  }

  /** An epoch at which some satellites had fewer than two bands of code or of phase. */
  public record PoorEpoch(
      long nanos, int withoutCodes, int withoutPhases, int observed, List<Satellite> satellites) {}

  private final GnssSystem system;
  private final Presence presence;
  private final Timing timing;
  private final int[] observed;
  private final int[] epochsOfSatellite = new int[Satellite.MAX_NUMBER + 1];
  private final Side code;
  private final Side phase;
  private int present;
  private int usable;

  BandFigures(GnssSystem system, Presence presence, Timing timing) {
    this.system = system;
    this.presence = presence;
    this.timing = timing;
    observed = new int[timing.epochs()];
    code = new Side(observed.length);
    phase = new Side(observed.length);
    for (int number = 1; number <= Satellite.MAX_NUMBER; number++) {
      Satellite satellite = Satellite.of(system, number);
      for (Presence.Run run : presence.runs(satellite)) {
        add(satellite, run);
      }
    }
    for (int epoch = 0; epoch < observed.length; epoch++) {
      if (observed[epoch] > 0 && timing.isOnGrid(epoch)) {
        boolean poorCode = standsAlone() && code.dualAtEpoch[epoch] < FEWEST_SATELLITES;
        boolean poorPhase = standsAlone() && phase.dualAtEpoch[epoch] < FEWEST_SATELLITES;
        present++;
        code.poorEpochs += poorCode ? 1 : 0;
        phase.poorEpochs += poorPhase ? 1 : 0;
        usable += poorCode || poorPhase ? 0 : 1;
      }
    }
  }

  private void add(Satellite satellite, Presence.Run run) {
    epochsOfSatellite[satellite.number()] += run.end - run.first;
    for (int epoch = run.first; epoch < run.end; epoch++) {
      observed[epoch]++;
    }
    code.add(satellite, run, presence.bands(system, run.codes));
    phase.add(satellite, run, presence.bands(system, run.phases));
  }

  /** QZSS and SBAS only add to other systems, so nobody expects four of their satellites. */
  private boolean standsAlone() {
    return system != GnssSystem.QZSS && system != GnssSystem.SBAS;
  }

  public int presentEpochs() {
    return present;
  }

  public int usableEpochs() {
    return usable;
  }

  public Side code() {
    return code;
  }

  public Side phase() {
    return phase;
  }

  /** The share of a satellite's epochs with two bands, rounded down; NaN if it had none. */
  public double dualPercent(Side side, int number) {
    return number > Satellite.MAX_NUMBER
        ? Double.NaN
        : Math.floor(100.0 * side.dualOfSatellite[number] / epochsOfSatellite[number]);
  }

  public Collection<PoorEpoch> poorEpochs() {
    SortedMap<Integer, PoorEpoch> poor = new TreeMap<>();
    for (int number = 1; number <= Satellite.MAX_NUMBER && standsAlone(); number++) {
      Satellite satellite = Satellite.of(system, number);
      for (Presence.Run run : presence.runs(satellite)) {
        if (presence.bands(system, run.codes) < 2 || presence.bands(system, run.phases) < 2) {
          for (int epoch = run.first; epoch < run.end; epoch++) {
            poor.computeIfAbsent(epoch, this::poorEpoch).satellites().add(satellite);
          }
        }
      }
    }
    return poor.values();
  }

  private PoorEpoch poorEpoch(int epoch) {
    return new PoorEpoch(
        timing.nanos[epoch],
        observed[epoch] - code.dualAtEpoch[epoch],
        observed[epoch] - phase.dualAtEpoch[epoch],
        observed[epoch],
        new ArrayList<>());
  }
}
