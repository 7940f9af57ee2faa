package io.epochwatch.qc.tally;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * For each GNSS except SBAS, how many observations came and how many of them could be checked. An
 * observation is one satellite at one epoch. The grader uses these counts to decide whether a
 * figure rests on enough of the data to pass or fail.
 *
 * @param systems the systems that were observed, in the order of {@link GnssSystem}
 */
public record ObservationCounts(List<OfSystem> systems) {
  public static final ObservationCounts NONE = new ObservationCounts(List.of());

  /**
   * The observations of one system.
   *
   * @param withoutOrbit those whose elevation is unknown, because no orbit was at hand
   * @param unhealthy those of satellites that the navigation message marks as unhealthy
   * @param singleBand those with carrier phase on fewer than two bands
   * @param graded those that count for the grade of slips
   */
  public record OfSystem(
      GnssSystem system,
      long observations,
      long withoutOrbit,
      long unhealthy,
      long singleBand,
      long graded) {
    private static OfSystem none(GnssSystem system) {
      return new OfSystem(system, 0, 0, 0, 0, 0);
    }

    private OfSystem add(OfSystem other, int sign) {
      return new OfSystem(
          system,
          observations + sign * other.observations,
          withoutOrbit + sign * other.withoutOrbit,
          unhealthy + sign * other.unhealthy,
          singleBand + sign * other.singleBand,
          graded + sign * other.graded);
    }

    private static OfSystem transfer(State state, OfSystem value) {
      return new OfSystem(
          state.of(value.system),
          state.of(value.observations),
          state.of(value.withoutOrbit),
          state.of(value.unhealthy),
          state.of(value.singleBand),
          state.of(value.graded));
    }
  }

  public static ObservationCounts of(Tally tally) {
    List<OfSystem> systems = new ArrayList<>();
    for (GnssSystem name : tally.systems()) {
      SystemTally system = tally.system(name);
      if (name != GnssSystem.SBAS && system.count(SystemTally.Count.OBSERVATIONS) > 0) {
        systems.add(
            new OfSystem(
                name,
                system.count(SystemTally.Count.OBSERVATIONS),
                system.count(SystemTally.Count.WITHOUT_ORBIT),
                system.count(SystemTally.Count.UNHEALTHY_OBSERVATIONS),
                system.count(SystemTally.Count.SINGLE_BAND_PHASES),
                system.count(SystemTally.Count.GRADED_OBSERVATIONS)));
      }
    }
    return new ObservationCounts(systems);
  }

  public List<GnssSystem> names() {
    return systems.stream().map(OfSystem::system).toList();
  }

  /** The counts of the systems in which some observation had the orbit of a healthy satellite. */
  public ObservationCounts withOrbits() {
    return new ObservationCounts(
        systems.stream()
            .filter(each -> each.withoutOrbit + each.unhealthy < each.observations)
            .toList());
  }

  /**
   * The counts of the systems on which slips and multipath are graded: GPS and Galileo, or without
   * either the first of the others. GLONASS's slow code and the BeiDou-2 satellites add errors that
   * are not the station's.
   */
  public ObservationCounts graded() {
    List<OfSystem> graded = new ArrayList<>();
    for (OfSystem each : systems) {
      if (each.graded > 0 && (graded.isEmpty() || each.system == GnssSystem.GALILEO)) {
        graded.add(each);
      }
    }
    return new ObservationCounts(graded);
  }

  public long observations() {
    return sum(OfSystem::observations);
  }

  /** From 0 to 1; NaN without observations. */
  public double shareWithoutOrbit() {
    return (double) sum(OfSystem::withoutOrbit) / (double) observations();
  }

  /**
   * The share that completeness cannot check, because the satellite has no orbit or is unhealthy.
   * It is NaN without observations.
   */
  public double shareUnchecked() {
    return (double) sum(each -> each.withoutOrbit + each.unhealthy) / (double) observations();
  }

  public boolean hasTwoBands() {
    return sum(OfSystem::singleBand) < observations();
  }

  public ObservationCounts plus(ObservationCounts other) {
    return add(other, 1);
  }

  /** What has been counted since {@code earlier}. */
  public ObservationCounts minus(ObservationCounts earlier) {
    return add(earlier, -1);
  }

  private ObservationCounts add(ObservationCounts other, int sign) {
    List<OfSystem> sums = new ArrayList<>();
    for (GnssSystem system : GnssSystem.ALL) {
      OfSystem sum = find(system).add(other.find(system), sign);
      if (sum.observations > 0) {
        sums.add(sum);
      }
    }
    return new ObservationCounts(sums);
  }

  private OfSystem find(GnssSystem system) {
    for (OfSystem each : systems) {
      if (each.system == system) {
        return each;
      }
    }
    return OfSystem.none(system);
  }

  private long sum(ToLongFunction<OfSystem> count) {
    return systems.stream().mapToLong(count).sum();
  }

  public static ObservationCounts transfer(State state, ObservationCounts value) {
    return new ObservationCounts(
        state.list(value.systems, OfSystem.none(GnssSystem.GPS), OfSystem::transfer));
  }
}
