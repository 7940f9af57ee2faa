package io.epochwatch.report.diagnosis;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.GradeCounter;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.tally.Mean;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Counts a station's slips by satellite, signal and hour, and its multipath by signal and
 * satellite. A report uses it to say where most of the errors behind a failed grade come from.
 */
public final class ErrorBreakdown implements Consumer<CheckedEpoch> {

  /** A remark names at most this many satellites or hours. */
  private static final int FEW = 3;

  /**
   * There must be this many others for each one named: three satellites stand out among thirty, but
   * not among six.
   */
  private static final int LEAST_OTHERS_FOR_EACH = 3;

  private static final long HOUR_NANOS = 3600 * GpsTime.NANOS_PER_SECOND;

  /** The same slips, counted in three ways. */
  public static final class Slips {
    private final SortedMap<Satellite, Long> bySatellite = new TreeMap<>();
    private final SortedMap<Signal, Long> byLoneSignal = new TreeMap<>();
    private final SortedMap<GpsTime, Long> byHour = new TreeMap<>();

    private void add(Slip slip, List<Signal> signals) {
      bySatellite.merge(slip.satellite(), 1L, Long::sum);
      byHour.merge(new GpsTime(slip.time().nanos() / HOUR_NANOS * HOUR_NANOS), 1L, Long::sum);
      if (signals.size() == 1) {
        byLoneSignal.merge(signals.get(0), 1L, Long::sum);
      }
    }

    public SortedMap<Satellite, Long> bySatellite() {
      return bySatellite;
    }

    /** Those in which one signal slipped alone. */
    public SortedMap<Signal, Long> byLoneSignal() {
      return byLoneSignal;
    }

    /** By the start of their hour. */
    public SortedMap<GpsTime, Long> byHour() {
      return byHour;
    }
  }

  private final GradeCounter grading;
  private final Slips all = new Slips();
  private final Map<GnssSystem, Slips> graded = new EnumMap<>(GnssSystem.class);
  private final Map<Signal, Map<Satellite, Mean>> multipath = new HashMap<>();

  private final Map<Signal, Mean> multipathAboveMask = new HashMap<>();
  private final StationEngine engine;

  public ErrorBreakdown(StationEngine engine) {
    this.engine = engine;
    this.grading = engine.grading();
  }

  @Override
  public void accept(CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        if (checked.multipath().hasNewLong(row)
            && hasPhaseOnBand(epoch, slot, epoch.signal(row).band())
            && isAboveMask(checked, slot)) {
          multipathAboveMask
              .computeIfAbsent(epoch.signal(row), signal -> new Mean())
              .add(checked.multipath().longMeters(row));
        }
        if (checked.multipath().hasNewLong(row)
            && grading.isGraded(epoch.satellite(slot), epoch.signal(row))) {
          multipath
              .computeIfAbsent(epoch.signal(row), signal -> new HashMap<>())
              .computeIfAbsent(epoch.satellite(slot), satellite -> new Mean())
              .add(checked.multipath().longMeters(row));
        }
      }
    }
  }

  /**
   * The grade counts a code only while its band has a phase, so this figure does too. The phase may
   * be that of another signal, since many receivers give a code for GPS 1W and a phase only for 1C.
   */
  private static boolean hasPhaseOnBand(Epoch epoch, int slot, int band) {
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      if (epoch.hasPhase(row) && epoch.signal(row).band() == band) {
        return true;
      }
    }
    return false;
  }

  private boolean isAboveMask(CheckedEpoch checked, int slot) {
    Satellite satellite = checked.epoch().satellite(slot);
    return satellite.system() != GnssSystem.SBAS
        ? grading.isGraded(satellite)
        : checked.sky().elevationDegrees(slot)
            >= grading.maskDegrees(engine.settings().elevationMaskDegrees());
  }

  /**
   * A signal's mean multipath above the graded mask, whether it is graded or not; NaN without any.
   */
  public double multipathAboveMaskMeters(Signal signal) {
    return multipathAboveMask.getOrDefault(signal, new Mean()).value();
  }

  public void add(Slip slip) {
    all.add(slip, slip.sizes().stream().map(Slip.Size::signal).toList());
    List<Signal> jumped = grading.gradedJumps(slip);
    if (!jumped.isEmpty()) {
      graded.computeIfAbsent(slip.satellite().system(), system -> new Slips()).add(slip, jumped);
    }
  }

  public Slips allSlips() {
    return all;
  }

  /** Those of these systems that count for the grade. */
  public Slips gradedSlips(List<GnssSystem> systems) {
    Slips sum = new Slips();
    for (GnssSystem system : systems) {
      Slips own = graded.getOrDefault(system, new Slips());
      sum.bySatellite.putAll(own.bySatellite);
      sum.byLoneSignal.putAll(own.byLoneSignal);
      own.byHour.forEach((hour, count) -> sum.byHour.merge(hour, count, Long::sum));
    }
    return sum;
  }

  /** A signal's graded multipath by satellite. */
  public Map<Satellite, Mean> multipathMeters(Signal signal) {
    return new TreeMap<>(multipath.getOrDefault(signal, Map.of()));
  }

  /**
   * Returns the fewest keys that together make more than half of the total, the largest first. The
   * list is empty if that takes more than three keys, or more than a quarter of the {@code
   * candidates}.
   */
  public static <K> List<K> mostOf(
      Map<K, ? extends Number> amounts, double total, long candidates) {
    List<Map.Entry<K, ? extends Number>> largest = new ArrayList<>(amounts.entrySet());
    largest.sort(Comparator.comparingDouble(entry -> -entry.getValue().doubleValue()));
    long most = Math.min(FEW, Math.min(largest.size(), candidates / (LEAST_OTHERS_FOR_EACH + 1)));
    List<K> few = new ArrayList<>();
    double sum = 0;
    while (few.size() < most && sum <= total / 2) {
      Map.Entry<K, ? extends Number> next = largest.get(few.size());
      few.add(next.getKey());
      sum += next.getValue().doubleValue();
    }
    return sum > total / 2 ? few : List.of();
  }

  /** The one key that has more than half of a total, if there is one. */
  public static <K> Map.@Nullable Entry<K, Long> majority(Map<K, Long> amounts, long total) {
    return amounts.entrySet().stream()
        .filter(entry -> 2 * entry.getValue() > total)
        .findAny()
        .orElse(null);
  }
}
