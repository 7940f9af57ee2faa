package io.epochwatch.anubis.figures;

import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.rinex.header.ObservationType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Computes the code multipath of an Anubis report at each of its time steps (every 15 minutes by
 * default). It buffers the epochs that follow each step, and evaluates them with {@link
 * MultipathWindow}. Evaluation waits for the end of the data, because each band's reference phase
 * is the one that was observed most often in the whole period.
 */
final class MultipathSteps {
  /**
   * Bounds the memory. With more epochs buffered, the reference phases are chosen from the counts
   * so far.
   */
  private static final int MAX_BUFFERED_EPOCHS = 4_000;

  private record Window(long stepNanos, List<Epoch> epochs) {}

  private final QcSettings qc;
  private final ObservationPresence presence;
  private final List<ClockJump> jumps;
  private final Comparator<Signal> order;
  private final int capacity;
  private final MultipathWindow window;
  private final List<Window> windows = new ArrayList<>();
  private final Map<Signal, SignalSeries> results = new TreeMap<>();
  private int firstOpen;
  private int bufferedEpochs;

  MultipathSteps(
      QcSettings qc, ObservationPresence presence, List<ClockJump> jumps, TypeNames names) {
    this.qc = qc;
    this.presence = presence;
    this.jumps = jumps;
    int[] ranks = new int[Signal.COUNT];
    order =
        Comparator.comparingInt(
            code -> {
              if (ranks[code.index()] == 0) {
                ranks[code.index()] = TypeNames.rank(names.of(ObservationType.Kind.CODE, code));
              }
              return ranks[code.index()];
            });
    capacity = 2 * qc.multipathEpochs();
    window = new MultipathWindow(qc, capacity);
  }

  /** The epochs from now on belong to this step. */
  void open(long stepNanos) {
    windows.add(new Window(stepNanos, new ArrayList<>()));
  }

  /**
   * Buffers an epoch. Returns true if the buffer is so large that {@link #evaluateFullWindows} must
   * be called.
   */
  boolean add(Epoch epoch) {
    bufferedEpochs += firstOpen < windows.size() ? 1 : 0;
    for (int index = firstOpen; index < windows.size(); index++) {
      List<Epoch> epochs = windows.get(index).epochs();
      epochs.add(epoch);
      firstOpen = epochs.size() == capacity ? index + 1 : firstOpen;
    }
    return bufferedEpochs > MAX_BUFFERED_EPOCHS + capacity;
  }

  /** Computes the windows that are full. */
  void evaluateFullWindows(SamplingAndGaps timing) {
    @Nullable Signal[][] referencePhases = new Signal[GnssSystem.ALL.size()][10];
    for (GnssSystem system : GnssSystem.ALL) {
      for (int band = 1; band <= 9; band++) {
        referencePhases[system.ordinal()][band] = presence.referencePhase(system, band);
      }
    }
    List<Window> full = windows.subList(0, firstOpen);
    for (Window each : full) {
      evaluate(each, timing, referencePhases);
    }
    full.clear();
    firstOpen = 0;
    bufferedEpochs = 0;
  }

  /** Evaluates the remaining windows, and returns the multipath series of each code. */
  Map<Signal, SignalSeries> finish(SamplingAndGaps timing) {
    firstOpen = windows.size();
    evaluateFullWindows(timing);
    return results;
  }

  private void evaluate(Window each, SamplingAndGaps timing, @Nullable Signal[][] referencePhases) {
    long from = each.stepNanos() - timing.matchNanos();
    long end = from + capacity * timing.sampleNanos();
    List<Epoch> epochs = new ArrayList<>();
    for (Epoch epoch : each.epochs()) {
      if (epoch.time().nanos() >= from && epoch.time().nanos() < end) {
        epochs.add(epoch);
      }
    }
    double[] jumpsMeters = new double[epochs.size()];
    int[][] slots = new int[Satellite.COUNT][];
    for (int index = 0; index < epochs.size(); index++) {
      Epoch epoch = epochs.get(index);
      jumpsMeters[index] = jumpsMeters(from, epoch.time().nanos());
      for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
        int satellite = epoch.satellite(slot).index();
        if (slots[satellite] == null) {
          slots[satellite] = new int[epochs.size()];
        }
        slots[satellite][index] = slot + 1;
      }
    }
    for (int key = 0; key < Satellite.COUNT; key++) {
      Satellite satellite = Satellite.ofIndex(key);
      if (slots[key] != null && takesPart(satellite)) {
        window.clear();
        for (int index = 0; index < epochs.size(); index++) {
          if (slots[key][index] > 0) {
            @Nullable Signal[] own = referencePhases[satellite.system().ordinal()];
            window.add(index, epochs.get(index), slots[key][index] - 1, own, jumpsMeters[index]);
          }
        }
        window.evaluate(each.stepNanos(), satellite, order, results);
      }
    }
  }

  private boolean takesPart(Satellite satellite) {
    return satellite.number() <= qc.columns() && satellite.system() != GnssSystem.SBAS;
  }

  private double jumpsMeters(long fromNanos, long toNanos) {
    long millis = 0;
    for (int index = 0; index < jumps.size(); index++) {
      ClockJump jump = jumps.get(index);
      if (jump.time().nanos() > fromNanos && jump.time().nanos() <= toNanos) {
        millis +=
            (jump.code() ? jump.milliseconds() : 0) - (jump.phase() ? jump.milliseconds() : 0);
      }
    }
    return millis * Physics.LIGHT_MILLISECOND;
  }
}
