package io.epochwatch.report;

import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.Sum;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A figure against its limit in the IGS guidelines for continuously operating stations (v1.0.0).
 *
 * @param measured NaN where the data cannot tell
 * @param basis what the figure was made of, or why there is none
 */
public record Grade(Criterion criterion, double measured, String basis) {
  /** What is graded. */
  public enum Criterion {
    EPOCHS("Epochs", "%", 2, 99, "at least"),
    COMPLETENESS("Observations", "%", 2, 95, "over"),
    SLIPS("Cycle slips", "per 1,000", 2, 1, "under"),
    MULTIPATH("Multipath", "m", 3, 0.3, "under"),
    LATENCY("Latency", "s", 2, 2, "at most");

    private final String title;
    private final String unit;
    private final int decimals;
    private final double limit;
    private final String relation;

    Criterion(String title, String unit, int decimals, double limit, String relation) {
      this.title = title;
      this.unit = unit;
      this.decimals = decimals;
      this.limit = limit;
      this.relation = relation;
    }

    public String title() {
      return title;
    }

    public String unit() {
      return unit;
    }

    public double limit() {
      return limit;
    }

    public boolean isMetBy(double value) {
      return switch (this) {
        case EPOCHS -> value >= limit;
        case COMPLETENESS -> value > limit;
        case SLIPS, MULTIPATH -> value < limit;
        case LATENCY -> value <= limit;
      };
    }

    /** Such as {@code under 0.3 m}. */
    public String limitText() {
      return relation + " " + Text.brief(limit) + " " + unit;
    }
  }

  public boolean isKnown() {
    return !Double.isNaN(measured);
  }

  public boolean failed() {
    return isKnown() && !criterion.isMetBy(measured);
  }

  /** {@code pass}, {@code fail} or {@code unknown}. */
  public String verdict() {
    return failed() ? "fail" : isKnown() ? "pass" : "unknown";
  }

  /** The measured figure without its unit. */
  public String figureText() {
    return Text.fixed(measured, criterion.decimals);
  }

  public String measuredText() {
    return isKnown() ? figureText() + " " + criterion.unit : Text.NONE;
  }

  /** A report's grades; latency only if it was measured. */
  public static List<Grade> of(StationReport report) {
    List<Grade> grades = new ArrayList<>();
    grades.add(
        new Grade(
            Criterion.EPOCHS,
            100.0 * report.epochs() / report.expectedEpochs(),
            Text.count(report.epochs()) + " of " + Text.count(report.expectedEpochs())));
    GradeCounts counts = GradeCounts.of(report.tally());
    String above = " above " + Text.brief(report.settings().elevationMaskDegrees()) + "°";
    boolean masked =
        report.count(SystemTally.Count.OBSERVATIONS_ABOVE_MASK)
            < report.count(SystemTally.Count.OBSERVATIONS);
    grades.add(completeness(counts).within(above));
    grades.add(slips(counts).within(masked ? above : ""));
    grades.add(multipath(counts));
    if (report.latencySeconds().count() > 0) {
      grades.add(new Grade(Criterion.LATENCY, report.latencySeconds().value(), "mean"));
    }
    return grades;
  }

  public static Grade completeness(GradeCounts counts) {
    long observed = counts.observedSignals();
    long expected = counts.expectedSignals();
    return expected == 0
        ? new Grade(Criterion.COMPLETENESS, Double.NaN, "needs navigation data")
        : new Grade(
            Criterion.COMPLETENESS,
            100.0 * observed / expected,
            Text.count(observed) + " of " + Text.count(expected) + " expected");
  }

  public static Grade slips(GradeCounts counts) {
    long observations = counts.slipObservations();
    return observations == 0
        ? new Grade(Criterion.SLIPS, Double.NaN, "needs carrier phase")
        : new Grade(
            Criterion.SLIPS,
            1000.0 * counts.slips() / observations,
            Text.count(counts.slips()) + " in " + Text.count(observations) + " satellite-epochs");
  }

  /** The worst signal's. */
  public static Grade multipath(GradeCounts counts) {
    Grade worst =
        new Grade(
            Criterion.MULTIPATH, Double.NaN, "needs 10 minutes of unbroken phase on two bands");
    for (Map.Entry<Signal, Sum> each : counts.multipathMeters().entrySet()) {
      Signal signal = each.getKey();
      double meters = each.getValue().mean();
      if (meters > worst.measured || !worst.isKnown()) {
        String name = signal.system().displayName() + " " + signal.code();
        worst = new Grade(Criterion.MULTIPATH, meters, "worst signal: " + name);
      }
    }
    return worst;
  }

  /** Adds to the basis of a known figure where it was counted. */
  private Grade within(String where) {
    return isKnown() ? new Grade(criterion, measured, basis + where) : this;
  }
}
