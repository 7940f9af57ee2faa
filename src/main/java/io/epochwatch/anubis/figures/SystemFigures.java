package io.epochwatch.anubis.figures;

import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.rinex.header.ObservationType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The results of one GNSS in an Anubis report: the observed and expected counts of each observation
 * type, the satellites' passes, and the breaks in phase tracking.
 */
public final class SystemFigures {
  /** The times that a satellite spent above the horizon, and above the mask. */
  public record Passes(
      Satellite satellite,
      List<SamplingAndGaps.Stretch> horizon,
      List<SamplingAndGaps.Stretch> mask) {}

  private static final int[] LEVELS = new int[TypeFigures.LEVELS_DEGREES.size()];

  static {
    for (int level = 0; level < LEVELS.length; level++) {
      LEVELS[level] = TypeFigures.LEVELS_DEGREES.get(level);
    }
  }

  private final GnssSystem system;
  private final ObservationPresence presence;
  private final SamplingAndGaps timing;
  private final QcSettings qc;
  private final BandFigures bands;
  private final List<TypeFigures> types = new ArrayList<>();
  private final List<Passes> passes = new ArrayList<>();

  private final PhaseBreakCounts breaks;
  private double minElevationDegrees = 90;

  SystemFigures(
      GnssSystem system,
      ObservationPresence presence,
      SystemTally tally,
      SamplingAndGaps timing,
      QcSettings qc,
      TypeNames names) {
    this.system = system;
    this.presence = presence;
    this.timing = timing;
    this.qc = qc;
    bands = new BandFigures(system, presence, tally, timing);
    breaks = PhaseBreakCounts.of(tally.allSignals());
    for (Signal signal : presence.signals(system)) {
      for (ObservationType.Kind kind :
          EnumSet.range(ObservationType.Kind.CODE, ObservationType.Kind.STRENGTH)) {
        types.add(
            new TypeFigures(
                names.of(kind, signal),
                kind,
                signal,
                qc.maskDegrees(),
                PhaseBreakCounts.of(tally.signal(signal))));
      }
    }
    types.sort(Comparator.comparingInt(type -> TypeNames.rank(type.name())));
  }

  /** Counts one satellite, observed or not. */
  void add(Satellite satellite, ElevationTrack track) {

    for (ObservationPresence.Run run : presence.runs(satellite)) {
      countObservations(satellite, run, track);
    }
    Passes found =
        new Passes(
            satellite,
            qc.exactPasses()
                ? track.passes(0, leavesOutUnhealthy())
                : track.alternatingPasses(leavesOutUnhealthy()),
            track.passes(qc.maskDegrees(), leavesOutUnhealthy()));
    passes.add(found);
    long horizonEpochs = epochsOf(found.horizon());
    long maskEpochs = epochsOf(found.mask());
    for (TypeFigures type : types) {
      if (!qc.expectDeliveredOnly() || type.cameFrom(satellite.number())) {
        type.horizonPassEpochs += horizonEpochs;
        type.maskPassEpochs += maskEpochs;
      }
    }
  }

  /** Removes the observation types that were never observed. */
  void finish() {
    types.removeIf(type -> type.have == 0);
  }

  private boolean leavesOutUnhealthy() {
    return qc.health() != QcSettings.HealthUse.POSITION;
  }

  private long epochsOf(List<SamplingAndGaps.Stretch> stretches) {
    long epochs = 0;
    for (SamplingAndGaps.Stretch pass : stretches) {
      epochs += (pass.toNanos() - pass.fromNanos()) / timing.sampleNanos() + 1;
    }
    return epochs;
  }

  private void countObservations(
      Satellite satellite, ObservationPresence.Run run, ElevationTrack track) {
    int have = 0;
    int aboveMask = 0;
    int[] aboveLevel = new int[LEVELS.length];
    boolean healthyOnly = leavesOutUnhealthy();
    double maskDegrees = qc.maskDegrees();
    for (int epoch = run.first; epoch < run.end; epoch++) {
      if (healthyOnly && track.isUnhealthyAt(timing.nanos[epoch])) {
        continue;
      }
      double degrees = track.degreesAt(timing.nanos[epoch]);
      have++;
      aboveMask += degrees >= maskDegrees && degrees > 0 ? 1 : 0;
      for (int level = 0; level < LEVELS.length && degrees > LEVELS[level]; level++) {
        aboveLevel[level]++;
      }
      if (degrees >= 0 && degrees < minElevationDegrees) {
        minElevationDegrees = degrees;
      }
    }
    for (TypeFigures type : types) {
      if (have > 0 && (run.of(type.kind()) & presence.bit(type.signal())) != 0) {
        type.satelliteBits |= 1L << (satellite.number() - 1);
        type.have += have;
        type.aboveMask += aboveMask;
        for (int level = 0; level < LEVELS.length; level++) {
          type.aboveLevel[level] += aboveLevel[level];
        }
      }
    }
  }

  public GnssSystem system() {
    return system;
  }

  public BandFigures bands() {
    return bands;
  }

  /** In the report's order. */
  public List<TypeFigures> types() {
    return types;
  }

  public List<TypeFigures> types(ObservationType.Kind kind) {
    return types.stream().filter(type -> type.kind() == kind).toList();
  }

  public @Nullable TypeFigures phaseOf(Signal signal) {
    for (TypeFigures type : types) {
      if (type.signal() == signal && type.kind() == ObservationType.Kind.PHASE) {
        return type;
      }
    }
    return null;
  }

  /**
   * The phase type with the most observations, the first on a tie. It represents the system in the
   * station's totals.
   */
  public @Nullable TypeFigures mainPhase() {
    TypeFigures mainPhase = null;
    for (TypeFigures type : types(ObservationType.Kind.PHASE)) {
      mainPhase = mainPhase == null || type.have > mainPhase.have ? type : mainPhase;
    }
    return mainPhase;
  }

  /** The number of satellites that delivered anything. */
  public int satellites() {
    long bits = 0;
    for (TypeFigures type : types) {
      bits |= type.satelliteBits;
    }
    return Long.bitCount(bits);
  }

  public PhaseBreakCounts breaks() {
    return breaks;
  }

  /** Whether any of its observations has an elevation above the horizon. */
  public boolean hasElevations() {
    return types.stream().anyMatch(type -> type.aboveLevel(0) > 0);
  }

  /** In order of satellite. */
  public List<Passes> passes() {
    return passes;
  }

  double minElevationDegrees() {
    return minElevationDegrees;
  }
}
