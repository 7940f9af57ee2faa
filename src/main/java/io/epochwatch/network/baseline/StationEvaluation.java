package io.epochwatch.network.baseline;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.baseline.CoordinateSolution.Measured;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.qc.phase.AntennaSetup;
import io.epochwatch.qc.phase.PhaseSnapshot.Content;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures one station's position from the baselines to its neighbours, and judges whether the
 * position that it states is right. The network adjustment gives only relative positions. They are
 * placed by the weighted mean of stated minus adjusted position (the shift) over the neighbours
 * that the {@link Consensus} trusts. The station's own stated position has no part in that mean.
 */
record StationEvaluation(Outcome outcome, @Nullable Measured measured) {
  /** A station does not pass while an error of this size could go unnoticed. */
  private static final double WIDEST_PASSING_METERS = 0.5;

  /**
   * A station whose baselines have had no new data for an hour is unknown, since it has not been
   * checked in that time. Only a failure stands, so that a pause in the data does not end its
   * alert.
   */
  static StationEvaluation of(NetworkStation station, long window) {
    StationEvaluation evaluation = fromAllSessions(station, window);
    boolean stillFails =
        station.outcome.verdict() == Verdict.FAIL && evaluation.outcome.verdict() == Verdict.FAIL;
    return station.hasOnlyOldBaselines() && !stillFails
        ? new StationEvaluation(whyNoNewData(station), null)
        : evaluation;
  }

  private static StationEvaluation fromAllSessions(NetworkStation station, long window) {
    LocalAdjustment adjustment = LocalAdjustment.around(station);
    if (adjustment == null) {
      return new StationEvaluation(whyUnmeasured(station, window), null);
    }
    double sigmas =
        station.outcome.verdict() == Verdict.FAIL ? Tolerance.RECOVERY_SIGMAS : Tolerance.SIGMAS;
    Consensus consensus = new Consensus(adjustment, sigmas);
    List<Integer> references = consensus.references();
    if (references.isEmpty()) {
      return new StationEvaluation(Outcome.NO_REFERENCE, null);
    }
    Measured measured = measure(adjustment, consensus, references, sigmas);
    return new StationEvaluation(
        judge(adjustment, consensus, references, measured, window), measured);
  }

  private static Outcome whyUnmeasured(NetworkStation station, long window) {
    if (station.isActive(window)) {
      return station.baselines.isEmpty() ? Outcome.NO_NEIGHBOUR : Outcome.TOO_LITTLE_DATA;
    }
    return whyUnusable(station.content());
  }

  private static Outcome whyNoNewData(NetworkStation station) {
    boolean alone =
        station.content() == Content.USABLE
            && station.baselines.values().stream().noneMatch(Baseline::isRunning);
    return alone ? Outcome.NO_NEIGHBOUR : whyUnusable(station.content());
  }

  private static Outcome whyUnusable(Content content) {
    return switch (content) {
      case NO_ORBITS -> Outcome.NO_ORBITS;
      case ONE_BAND -> Outcome.ONE_BAND;
      case UNSTEADY -> Outcome.UNSTEADY;
      case USABLE -> Outcome.TOO_LITTLE_DATA;
    };
  }

  private static Outcome judge(
      LocalAdjustment adjustment,
      Consensus consensus,
      List<Integer> references,
      Measured measured,
      long window) {
    NetworkStation station = adjustment.members().get(0);
    Enu offset = measured.offset();
    if (offset == null || !station.setup().source().isExact()) {
      return Outcome.NO_POSITION;
    }
    if (!consensus.isExact()) {
      return Outcome.NO_REFERENCE;
    }
    Enu tolerance = measured.tolerance();
    if (new Tolerance(tolerance).shareOf(offset) <= 1) {
      double widest = Math.max(tolerance.up(), Math.max(tolerance.east(), tolerance.north()));
      return widest <= WIDEST_PASSING_METERS ? Outcome.AGREES : Outcome.TOO_LITTLE_DATA;
    }
    if (references.stream().allMatch(consensus::agreesWithCentre)) {
      // Coarse references draw the mean beyond the tolerance, which is that of the best one.
      return Outcome.UNDECIDED;
    }
    if (consensus.isCentreOutvoted()) {
      return Outcome.DISAGREES;
    }
    return awaitsVote(adjustment, consensus, window) ? Outcome.UNDECIDED : Outcome.NO_MAJORITY;
  }

  /**
   * Whether a tie may still be broken by a neighbour whose baselines are new or not yet accurate
   * enough.
   */
  private static boolean awaitsVote(LocalAdjustment adjustment, Consensus consensus, long window) {
    List<NetworkStation> awaited = consensus.abstainers();
    for (NetworkStation member : adjustment.members()) {
      for (Baseline baseline : member.baselines.values()) {
        NetworkStation other = baseline.otherEnd(member);
        if (!adjustment.members().contains(other)
            && baseline.mean() == null
            && Consensus.isEligible(other.setup(), true)) {
          awaited.add(other);
        }
      }
    }
    return awaited.stream().anyMatch(station -> station.isActive(window));
  }

  private static Measured measure(
      LocalAdjustment adjustment, Consensus consensus, List<Integer> references, double sigmas) {
    NetworkStation station = adjustment.members().get(0);
    AntennaSetup setup = station.setup();
    boolean modelled =
        references.stream()
            .anyMatch(member -> setup.cancelsWith(adjustment.members().get(member).setup()));
    AxisMean east = new AxisMean();
    AxisMean north = new AxisMean();
    AxisMean up = new AxisMean();
    List<String> names = new ArrayList<>();
    List<String> heightNames = new ArrayList<>();
    for (int member : references) {
      NetworkStation reference = adjustment.members().get(member);
      Enu shift = consensus.shift(member);
      Enu sigma = adjustment.sigma(0, member);
      east.add(shift.east(), sigma.east());
      north.add(shift.north(), sigma.north());
      if (!modelled || setup.cancelsWith(reference.setup())) {
        up.add(shift.up(), sigma.up());
        heightNames.add(reference.name);
      }
      names.add(reference.name);
    }
    Enu shift = new Enu(east.mean(), north.mean(), up.mean());
    Enu sigma = new Enu(east.sigma(), north.sigma(), up.sigma());
    Vector3 referencePoint = adjustment.position(0).plus(station.frame().toEcef(shift));
    double hours = 0;
    for (Baseline baseline : station.baselines.values()) {
      SessionMean mean = baseline.mean();
      hours = mean == null ? hours : Math.max(hours, mean.hours());
    }
    return new Measured(
        referencePoint.minus(station.frame().toEcef(setup.eccentricity())),
        referencePoint,
        setup.stated() == null ? null : shift.minus(consensus.shift(0)),
        sigma,
        Tolerance.of(sigma, sigmas, modelled).meters(),
        hours,
        List.copyOf(names),
        List.copyOf(heightNames),
        modelled);
  }

  /** The weighted mean of the references' shifts on one axis. */
  private static final class AxisMean {
    private int count;
    private double weights;
    private double sum;
    private double squares;
    private double leastSigma = Double.POSITIVE_INFINITY;

    void add(double meters, double sigma) {
      double weight = 1 / (sigma * sigma);
      double deviation = count == 0 ? 0 : meters - mean();
      squares += deviation * deviation * weight * weights / (weights + weight);
      count++;
      weights += weight;
      sum += weight * meters;
      leastSigma = Math.min(leastSigma, sigma);
    }

    double mean() {
      return sum / weights;
    }

    /**
     * Every baseline has the station's own errors, so the mean is no better than the best of them.
     * It is worse if the references' positions scatter.
     */
    double sigma() {
      return Math.max(leastSigma, Math.sqrt(squares / weights / Math.max(1, count - 1)));
    }
  }
}
