package io.epochwatch.anubis.figures;

import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.config.Section;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.rinex.header.ObservationType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * All computed results of one station's Anubis report: counts for each system, gaps, slips,
 * positions, multipath and signal strength. {@link FigureCollector} creates it, and the xtr and XML
 * writers read it.
 */
public final class StationFigures {
  /**
   * Time series get no empty rows for a gap longer than this, since one wrong time tag could cause
   * a huge one.
   */
  private static final long LONGEST_FILLED_NANOS = 2 * GpsTime.NANOS_PER_DAY;

  /**
   * The station's totals, summed over the most observed phase type of each system. The expected
   * counts are zero if unknown.
   */
  public record Totals(
      long expected,
      long have,
      long expectedAboveMask,
      long haveAboveMask,
      long withoutElevation,
      long slips) {}

  private final FigureCollector collected;
  private final SamplingAndGaps timing;
  private final long fromNanos;
  private final long toNanos;
  private final List<SystemFigures> systems = new ArrayList<>();
  private final Map<GnssSystem, PositionSolutions> solutions = new EnumMap<>(GnssSystem.class);
  private final Map<Signal, SignalSeries> multipath;
  private final Map<Signal, SignalSeries> strength = new TreeMap<>();

  StationFigures(FigureCollector collected, SamplingAndGaps timing) {
    this.collected = collected;
    this.timing = timing;
    ReportRequest request = collected.request;
    GpsTime begin = request.begin();
    GpsTime end = request.end();
    fromNanos = begin == null ? timing.firstNanos() : Math.min(begin.nanos(), timing.firstNanos());
    toNanos = end == null ? timing.lastNanos() : Math.max(end.nanos(), timing.lastNanos());
    for (GnssSystem system : GnssSystem.ALL) {
      if (!collected.presence.signals(system).isEmpty()) {
        systems.add(count(system));
      }
    }
    for (Map.Entry<GnssSystem, List<PositionSolutions.Solution>> entry :
        collected.solutions.entrySet()) {
      solutions.put(entry.getKey(), new PositionSolutions(entry.getValue()));
    }
    multipath = collected.multipath.finish(timing);
    if (request.qc().health() == QcSettings.HealthUse.ALL) {
      for (TimeStepSample snapshot : collected.snapshots.values()) {
        snapshot.hideUnhealthy(collected.messages);
      }
    }
    if (request.qc().verbosity(Section.STRENGTH) > 0 || request.epochBlock()) {
      addStrengths();
    }
  }

  private SystemFigures count(GnssSystem system) {
    SystemFigures figures =
        new SystemFigures(
            system,
            collected.presence,
            collected.tally.system(system),
            timing,
            qc(),
            collected.names);
    for (int number = 1; number <= Satellite.MAX_NUMBER; number++) {
      Satellite satellite = Satellite.of(system, number);
      NavigationMessages messages = collected.messages;
      if (!messages.of(satellite).isEmpty()
          || !messages.preciseOf(satellite).isEmpty()
          || !collected.presence.runs(satellite).isEmpty()) {
        figures.add(
            satellite,
            new ElevationTrack(satellite, messages, collected.position, fromNanos, toNanos));
      }
    }
    figures.finish();
    return figures;
  }

  private void addStrengths() {
    for (Map.Entry<Long, TimeStepSample> step : collected.snapshots.entrySet()) {
      step.getValue().addStrengths(step.getKey(), qc().columns(), strength);
    }
  }

  public ReportRequest request() {
    return collected.request;
  }

  public QcSettings qc() {
    return collected.request.qc();
  }

  public SamplingAndGaps timing() {
    return timing;
  }

  /** The requested beginning, else the first epoch. */
  public long fromNanos() {
    return fromNanos;
  }

  /** The requested end, else the last epoch. */
  public long toNanos() {
    return toNanos;
  }

  /** The requested interval, else the data's own. */
  public double intervalSeconds() {
    return request().intervalSeconds() > 0 ? request().intervalSeconds() : timing.sampleSeconds();
  }

  /**
   * The expected number of epochs. It is never below the number observed, even if time tags jump
   * back.
   */
  public long expectedEpochs() {
    long expected = timing.gridEpochs(fromNanos, toNanos);
    for (SystemFigures system : systems) {
      expected = Math.max(expected, system.bands().presentEpochs());
    }
    return expected;
  }

  /** The figures of each system that was observed. */
  public List<SystemFigures> systems() {
    return systems;
  }

  public Totals totals() {
    List<TypeFigures> mainPhases =
        systems.stream().map(SystemFigures::mainPhase).filter(Objects::nonNull).toList();
    boolean anyExpected = mainPhases.stream().anyMatch(TypeFigures::hasExpectation);
    return new Totals(
        anyExpected ? sum(mainPhases, TypeFigures::expected) : 0,
        sum(mainPhases, TypeFigures::have),
        anyExpected ? sum(mainPhases, TypeFigures::expectedAboveMask) : 0,
        sum(mainPhases, TypeFigures::haveAboveMask),
        sum(mainPhases, TypeFigures::withoutElevation),
        sum(mainPhases, mainPhase -> mainPhase.breaks().slips()));
  }

  private static long sum(List<TypeFigures> types, ToLongFunction<TypeFigures> count) {
    return types.stream().mapToLong(count).sum();
  }

  /** The lowest elevation observed above the horizon; 90 if none is known. */
  public double minElevationDegrees() {
    double lowest = 90;
    for (SystemFigures system : systems) {
      lowest = Math.min(lowest, system.minElevationDegrees());
    }
    return lowest;
  }

  /** In order of time. */
  public List<Slip> slips() {
    return collected.slips;
  }

  public List<ClockJump> jumps() {
    return collected.jumps;
  }

  /** The engine's clock jumps, and the other steps that are a little off the interval. */
  public int jumpCount() {
    Set<Long> times = timing.offIntervalNanos();
    for (ClockJump jump : collected.jumps) {
      times.add(jump.time().nanos());
    }
    return times.size();
  }

  /** The times of the rows of a time series, from the first epoch to the last. */
  public List<Long> steps() {
    SortedSet<Long> steps = new TreeSet<>(collected.snapshots.keySet());
    int seconds = qc().stepSeconds();
    for (int epoch = 1; epoch < timing.epochs(); epoch++) {
      long before = timing.nanos[epoch - 1];
      if (timing.nanos[epoch] - before <= LONGEST_FILLED_NANOS) {
        long passed = FigureCollector.stepOf(before, seconds);
        for (long step = FigureCollector.stepOf(timing.nanos[epoch], seconds);
            step > passed;
            step = FigureCollector.stepOf(step - GpsTime.NANOS_PER_SECOND, seconds)) {
          steps.add(step);
        }
      }
    }
    return new ArrayList<>(steps);
  }

  /** The steps at which there was an epoch. */
  public SortedMap<Long, TimeStepSample> snapshots() {
    return collected.snapshots;
  }

  /** The positions of each system that has any. */
  public Map<GnssSystem, PositionSolutions> solutions() {
    return solutions;
  }

  /** The positions from all systems together; null if there is none. */
  public @Nullable PositionSolutions jointSolutions() {
    return collected.jointSolutions.isEmpty()
        ? null
        : new PositionSolutions(collected.jointSolutions);
  }

  /** The system's multipath in centimetres, by the names of its codes in order. */
  public Map<String, SignalSeries> multipath(GnssSystem system) {
    return named(multipath, system, ObservationType.Kind.CODE);
  }

  /** The plain mean over a band's codes; NaN if it has none. */
  public double bandMultipathCentimeters(GnssSystem system, int band) {
    double sum = 0;
    int count = 0;
    for (Map.Entry<Signal, SignalSeries> entry : multipath.entrySet()) {
      if (entry.getKey().system() == system && entry.getKey().band() == band) {
        sum += entry.getValue().mean();
        count++;
      }
    }
    return sum / count;
  }

  /** The system's strengths in dB-Hz, by the names of their types in order. */
  public Map<String, SignalSeries> strength(GnssSystem system) {
    return named(strength, system, ObservationType.Kind.STRENGTH);
  }

  private Map<String, SignalSeries> named(
      Map<Signal, SignalSeries> all, GnssSystem system, ObservationType.Kind kind) {
    Map<String, SignalSeries> named = new TreeMap<>(Comparator.comparingInt(TypeNames::rank));
    for (Map.Entry<Signal, SignalSeries> entry : all.entrySet()) {
      if (entry.getKey().system() == system) {
        named.put(collected.names.of(kind, entry.getKey()), entry.getValue());
      }
    }
    return named;
  }

  /** Whether the station's position is known, from its header or from a solution. */
  public boolean hasPosition() {
    return collected.position != null;
  }

  public NavigationMessages messages() {
    return collected.messages;
  }

  /** How far the system's own time, in which its messages are dated, is behind GPS time. */
  public long lagNanos(GnssSystem system) {
    int seconds =
        switch (system) {
          case GLONASS -> collected.leapSeconds.at(new GpsTime(timing.firstNanos()));
          case BEIDOU -> GpsTime.BEIDOU_OFFSET_SECONDS;
          default -> 0;
        };
    return seconds * GpsTime.NANOS_PER_SECOND;
  }

  /** The station's latest receiver, antenna and position. */
  public StationMetadata metadata() {
    return collected.metadata;
  }

  /** The observed satellites whose numbers are beyond the grids' columns. */
  public List<Satellite> beyondColumns() {
    List<Satellite> beyond = new ArrayList<>();
    for (int index = 0; index < Satellite.COUNT; index++) {
      Satellite satellite = Satellite.ofIndex(index);
      if (satellite.number() > qc().columns() && !collected.presence.runs(satellite).isEmpty()) {
        beyond.add(satellite);
      }
    }
    return beyond;
  }
}
