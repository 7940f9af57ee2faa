package io.epochwatch.anubis.figures;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.count.CountingRules;
import io.epochwatch.qc.tally.SystemTally;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Dual-frequency statistics of one GNSS, for the "Band available" section of an Anubis report. It
 * counts how often satellites had code, and phase, on at least two frequency bands.
 */
public final class BandFigures {

  /** The dual-frequency counts of one kind of observation: code or phase. */
  public static final class Counts {
    private final int[] dualAtEpoch;
    private final int[] dualOfSatellite = new int[Satellite.MAX_NUMBER + 1];
    private final long poorSatelliteEpochs;
    private final long poorEpochs;

    private Counts(int epochs, long poorSatelliteEpochs, long poorEpochs) {
      this.poorSatelliteEpochs = poorSatelliteEpochs;
      this.poorEpochs = poorEpochs;
      dualAtEpoch = new int[epochs];
    }

    private void add(Satellite satellite, ObservationPresence.Run run, int bands) {
      if (bands < 2) {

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
    public long poorEpochs() {
      return poorEpochs;
    }
  }

  /** An epoch at which some satellites had fewer than two bands of code or of phase. */
  public record PoorEpoch(
      long nanos, int withoutCodes, int withoutPhases, int observed, List<Satellite> satellites) {}

  private final GnssSystem system;
  private final ObservationPresence presence;
  private final SamplingAndGaps timing;
  private final int[] observed;
  private final int[] epochsOfSatellite = new int[Satellite.MAX_NUMBER + 1];
  private final Counts code;
  private final Counts phase;
  private final SystemTally tally;

  BandFigures(
      GnssSystem system, ObservationPresence presence, SystemTally tally, SamplingAndGaps timing) {
    this.tally = tally;
    this.system = system;
    this.presence = presence;
    this.timing = timing;
    observed = new int[timing.epochs()];
    code =
        new Counts(
            observed.length,
            tally.count(SystemTally.Count.SINGLE_BAND_CODES),
            tally.count(SystemTally.Count.FEW_CODE_EPOCHS));
    phase =
        new Counts(
            observed.length,
            tally.count(SystemTally.Count.SINGLE_BAND_PHASES),
            tally.count(SystemTally.Count.FEW_PHASE_EPOCHS));
    for (int number = 1; number <= Satellite.MAX_NUMBER; number++) {
      Satellite satellite = Satellite.of(system, number);
      for (ObservationPresence.Run run : presence.runs(satellite)) {
        add(satellite, run);
      }
    }
  }

  private void add(Satellite satellite, ObservationPresence.Run run) {
    epochsOfSatellite[satellite.number()] += run.end - run.first;
    for (int epoch = run.first; epoch < run.end; epoch++) {
      observed[epoch]++;
    }
    code.add(satellite, run, presence.bands(system, run.codes));
    phase.add(satellite, run, presence.bands(system, run.phases));
  }

  public int presentEpochs() {
    return (int) tally.count(SystemTally.Count.EPOCHS);
  }

  public int usableEpochs() {
    return (int) tally.count(SystemTally.Count.USABLE_EPOCHS);
  }

  public Counts code() {
    return code;
  }

  public Counts phase() {
    return phase;
  }

  /** The share of a satellite's epochs with two bands, rounded down; NaN if it had none. */
  public double dualPercent(Counts counts, int number) {
    return number > Satellite.MAX_NUMBER
        ? Double.NaN
        : Math.floor(100.0 * counts.dualOfSatellite[number] / epochsOfSatellite[number]);
  }

  public Collection<PoorEpoch> poorEpochs() {
    SortedMap<Integer, PoorEpoch> poor = new TreeMap<>();
    for (int number = 1;
        number <= Satellite.MAX_NUMBER && !CountingRules.augments(system);
        number++) {
      Satellite satellite = Satellite.of(system, number);
      for (ObservationPresence.Run run : presence.runs(satellite)) {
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
