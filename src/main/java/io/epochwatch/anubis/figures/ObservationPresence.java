package io.epochwatch.anubis.figures;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rinex.header.ObservationType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Records which observation types each satellite had at each epoch, run-length encoded. An Anubis
 * report can count observations only at the end, when the sampling interval and all orbits are
 * known, so this keeps what the counting needs without keeping the values.
 */
final class ObservationPresence {
  /** Successive epochs at which a satellite had the same types. Bits stand for {@link #signals}. */
  static final class Run {
    final int first;
    final long codes;
    final long phases;
    final long dopplers;
    final long strengths;
    int end;

    Run(int first, long codes, long phases, long dopplers, long strengths) {
      this.first = first;
      this.codes = codes;
      this.phases = phases;
      this.dopplers = dopplers;
      this.strengths = strengths;
    }

    long of(ObservationType.Kind kind) {
      return switch (kind) {
        case CODE -> codes;
        case PHASE -> phases;
        case DOPPLER -> dopplers;
        case STRENGTH -> strengths;
        case OTHER -> 0;
      };
    }
  }

  private final Map<GnssSystem, List<Signal>> signals = new EnumMap<>(GnssSystem.class);
  private final Map<Satellite, List<Run>> runs = new TreeMap<>();
  private final @Nullable Run[] latest = new Run[Satellite.COUNT];
  private final long[] bits = new long[Signal.COUNT];
  private final int[] phaseCounts = new int[Signal.COUNT];
  private long[] nanos = new long[4096];
  private int epochs;

  /** Every time tag so far. It is filled only after a time tag has failed to increase. */
  private final Set<Long> seen = new HashSet<>();

  /** Whether this time tag has come before, as when a recording is played again. */
  boolean isRepeat(Epoch epoch) {
    long time = epoch.time().nanos();
    if (seen.isEmpty() && epochs > 0 && time <= nanos[epochs - 1]) {
      Arrays.stream(nanos, 0, epochs).forEach(seen::add);
    }
    return timeRanBack() && !seen.add(time);
  }

  boolean timeRanBack() {
    return !seen.isEmpty();
  }

  void add(Epoch epoch) {
    if (epochs == nanos.length) {
      nanos = Arrays.copyOf(nanos, 2 * epochs);
    }
    nanos[epochs] = epoch.time().nanos();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      add(epoch, slot);
    }
    epochs++;
  }

  private void add(Epoch epoch, int slot) {
    long codes = 0;
    long phases = 0;
    long dopplers = 0;
    long strengths = 0;
    for (int row = epoch.firstRow(slot), end = epoch.endRow(slot); row < end; row++) {
      int signal = epoch.signal(row).index();
      long bit = bits[signal] != 0 ? bits[signal] : newBit(epoch.signal(row));
      codes |= epoch.hasCode(row) ? bit : 0;
      dopplers |= Double.isNaN(epoch.dopplerHz(row)) ? 0 : bit;
      strengths |= Double.isNaN(epoch.cn0DbHz(row)) ? 0 : bit;
      if (epoch.hasPhase(row)) {
        phases |= bit;
        phaseCounts[signal]++;
      }
    }
    Satellite satellite = epoch.satellite(slot);
    Run run = latest[satellite.index()];
    if (run == null
        || run.end != epochs
        || run.codes != codes
        || run.phases != phases
        || run.dopplers != dopplers
        || run.strengths != strengths) {
      run = new Run(epochs, codes, phases, dopplers, strengths);
      latest[satellite.index()] = run;
      runs.computeIfAbsent(satellite, unused -> new ArrayList<>()).add(run);
    }
    run.end = epochs + 1;
  }

  /** No system has 64 signals; those beyond would get no bit. */
  private long newBit(Signal signal) {
    List<Signal> known = signals.computeIfAbsent(signal.system(), unused -> new ArrayList<>());
    if (known.size() < Long.SIZE) {
      bits[signal.index()] = 1L << known.size();
      known.add(signal);
    }
    return bits[signal.index()];
  }

  /** In the order of their bits. */
  List<Signal> signals(GnssSystem system) {
    return signals.getOrDefault(system, List.of());
  }

  long bit(Signal signal) {
    return bits[signal.index()];
  }

  List<Run> runs(Satellite satellite) {
    return runs.getOrDefault(satellite, List.of());
  }

  /**
   * The signal of this band with the most phase observations so far, the first in report order on a
   * tie. Null if there is none.
   */
  @Nullable Signal referencePhase(GnssSystem system, int band) {
    Signal lead = null;
    for (Signal signal : signals(system)) {
      int count = signal.band() == band ? phaseCounts[signal.index()] : 0;
      int most = lead == null ? 0 : phaseCounts[lead.index()];
      if (count > most
          || (lead != null && count == most && TypeNames.rank(signal) < TypeNames.rank(lead))) {
        lead = signal;
      }
    }
    return lead;
  }

  /** The number of bands among these bits of a system. */
  int bands(GnssSystem system, long signalBits) {
    List<Signal> known = signals(system);
    int bands = 0;
    for (long rest = signalBits; rest != 0; rest &= rest - 1) {
      bands |= 1 << known.get(Long.numberOfTrailingZeros(rest)).band();
    }
    return Integer.bitCount(bands);
  }

  /** Each epoch's time tag. */
  long[] nanos() {
    return Arrays.copyOf(nanos, epochs);
  }
}
