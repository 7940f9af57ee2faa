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
 * Keeps the epochs that follow each step until their multipath can be computed. That is at the end,
 * because the phases to pair are those most observed in the whole period.
 */
final class MultipathSteps {
  /**
   * Beyond so many waiting epochs, the counts so far choose the phases, which bounds the memory.
   */
  private static final int MOST_WAITING = 4_000;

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
  private int waiting;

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

  /** Returns whether so many epochs wait that {@link #settle} is due. */
  boolean add(Epoch epoch) {
    waiting += firstOpen < windows.size() ? 1 : 0;
    for (int index = firstOpen; index < windows.size(); index++) {
      List<Epoch> epochs = windows.get(index).epochs();
      epochs.add(epoch);
      firstOpen = epochs.size() == capacity ? index + 1 : firstOpen;
    }
    return waiting > MOST_WAITING + capacity;
  }

  /** Computes the windows that are full. */
  void settle(SamplingAndGaps timing) {
    @Nullable Signal[][] leads = new Signal[GnssSystem.ALL.size()][10];
    for (GnssSystem system : GnssSystem.ALL) {
      for (int band = 1; band <= 9; band++) {
        leads[system.ordinal()][band] = presence.leadPhase(system, band);
      }
    }
    List<Window> full = windows.subList(0, firstOpen);
    for (Window each : full) {
      evaluate(each, timing, leads);
    }
    full.clear();
    firstOpen = 0;
    waiting = 0;
  }

  /** Each code's results. */
  Map<Signal, SignalSeries> finish(SamplingAndGaps timing) {
    firstOpen = windows.size();
    settle(timing);
    return results;
  }

  private void evaluate(Window each, SamplingAndGaps timing, @Nullable Signal[][] leads) {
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
            @Nullable Signal[] own = leads[satellite.system().ordinal()];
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
