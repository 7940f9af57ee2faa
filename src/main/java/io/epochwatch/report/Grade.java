package io.epochwatch.report;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;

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
    grades.add(completeness(report));
    grades.add(slips(report));
    grades.add(multipath(report.tally()));
    if (report.latencySeconds().count() > 0) {
      grades.add(new Grade(Criterion.LATENCY, report.latencySeconds().value(), "mean"));
    }
    return grades;
  }

  private static Grade completeness(StationReport report) {
    long observed = 0;
    long expected = 0;
    for (GnssSystem system : report.tally().systems()) {
      SignalTally all = report.tally().system(system).allSignals();
      observed += all.count(SignalTally.Count.OBSERVED_ABOVE_MASK);
      expected += all.count(SignalTally.Count.EXPECTED_ABOVE_MASK);
    }
    String basis =
        Text.count(observed)
            + " of "
            + Text.count(expected)
            + " expected above "
            + Text.brief(report.settings().elevationMaskDegrees())
            + "°";
    return new Grade(
        Criterion.COMPLETENESS,
        100.0 * observed / expected,
        expected == 0 ? "needs navigation data" : basis);
  }

  /** Without SBAS, whose relayed signals jump through no fault of the station's. */
  private static Grade slips(StationReport report) {
    long slips = 0;
    long observations = 0;
    boolean masked = false;
    for (GnssSystem name : report.tally().systems()) {
      if (name != GnssSystem.SBAS) {
        SystemTally system = report.tally().system(name);
        slips += system.count(SystemTally.Count.SLIPS_ABOVE_MASK);
        observations += system.count(SystemTally.Count.OBSERVATIONS_ABOVE_MASK);
        masked |=
            system.count(SystemTally.Count.OBSERVATIONS_ABOVE_MASK)
                < system.count(SystemTally.Count.OBSERVATIONS);
      }
    }
    if (report.tally().leadSignals().count(SignalTally.Count.PHASES) == 0 || observations == 0) {
      return new Grade(Criterion.SLIPS, Double.NaN, "needs carrier phase");
    }

    String where =
        masked ? " above " + Text.brief(report.settings().elevationMaskDegrees()) + "°" : "";
    return new Grade(
        Criterion.SLIPS,
        1000.0 * slips / observations,
        Text.count(slips) + " in " + Text.count(observations) + " satellite-epochs" + where);
  }

  /**
   * The worst signal of GPS and Galileo; of the others only without those, because GLONASS's slow
   * code and BeiDou-2's satellites add errors that are not the station's.
   */
  private static Grade multipath(Tally tally) {
    Grade worst =
        new Grade(
            Criterion.MULTIPATH, Double.NaN, "needs 10 minutes of unbroken phase on two bands");
    for (GnssSystem system : tally.systems()) {
      if (worst.isKnown() && system != GnssSystem.GALILEO) {
        break;
      }
      for (Signal signal : tally.system(system).signals()) {
        double meters = tally.signal(signal).longMultipathMeters().value();
        if (meters > worst.measured || (!worst.isKnown() && meters >= 0)) {
          worst =
              new Grade(
                  Criterion.MULTIPATH,
                  meters,
                  "worst signal: " + system.displayName() + " " + signal.code());
        }
      }
    }
    return worst;
  }
}
