package io.epochwatch.report;

import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.MeanSnapshot;
import io.epochwatch.text.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A figure against its limit. All limits but the position's are those of the IGS guidelines for
 * continuously operating stations (v1.0.0). What was not checked is unknown, never a pass.
 *
 * @param measured NaN where the data cannot tell
 * @param basis what the figure was made of, or why there is none
 * @param limit the criterion's, unless it depends on the data; NaN if it then has none
 * @param remarks sentences on what lies behind the figure
 */
public record Grade(
    Criterion criterion,
    Outcome outcome,
    double measured,
    double limit,
    String basis,
    List<String> remarks) {
  /** What is graded. */
  public enum Criterion {
    EPOCHS("Epochs", "%", 2, 99, "at least"),
    COMPLETENESS("Observations", "%", 2, 95, "over"),
    SLIPS("Cycle slips", "per 1,000", 2, 1, "under"),
    MULTIPATH("Multipath", "m", 3, 0.3, "under"),
    LATENCY("Latency", "s", 2, 2, "at most"),
    /** Its limit follows from the accuracy of the fixes. */
    POSITION("Position", "m", 1, Double.NaN, "within");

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
        case LATENCY, POSITION -> value <= limit;
      };
    }

    /** Such as {@code under 0.3 m}. */
    public String limitText() {
      return relation + " " + Text.brief(limit) + " " + unit;
    }
  }

  /** How a grade came out. */
  public enum Outcome {
    PASS,
    FAIL,
    UNKNOWN
  }

  private static final double METERS_PER_KILOMETER = 1000;

  /** Against the criterion's own limit; unknown if the figure is NaN. */
  public Grade(Criterion criterion, double measured, String basis) {
    this(
        criterion,
        Double.isNaN(measured)
            ? Outcome.UNKNOWN
            : criterion.isMetBy(measured) ? Outcome.PASS : Outcome.FAIL,
        measured,
        criterion.limit,
        basis,
        List.of());
  }

  static Grade unknown(Criterion criterion, String why) {
    return new Grade(criterion, Double.NaN, why);
  }

  public static Grade completeness(GradeCounts counts) {
    long observed = counts.observedSignals();
    long expected = counts.expectedSignals();
    return expected == 0
        ? unknown(Criterion.COMPLETENESS, "needs navigation data")
        : new Grade(
            Criterion.COMPLETENESS,
            100.0 * observed / expected,
            Text.count(observed) + " of " + Text.count(expected) + " expected");
  }

  public static Grade slips(GradeCounts counts) {
    long observations = counts.slipObservations();
    return observations == 0
        ? unknown(Criterion.SLIPS, "needs carrier phase over several epochs")
        : new Grade(
            Criterion.SLIPS,
            1000.0 * counts.slips() / observations,
            Text.count(counts.slips(), "jump")
                + " in "
                + Text.count(observations)
                + " satellite-epochs");
  }

  /** The worst of the main signals. */
  public static Grade multipath(GradeCounts counts) {
    Signal worst = worstSignal(counts);
    return worst == null
        ? unknown(Criterion.MULTIPATH, "needs 10 minutes of unbroken phase on two bands")
        : new Grade(Criterion.MULTIPATH, meters(counts, worst), "worst signal: " + name(worst));
  }

  static @Nullable Signal worstSignal(GradeCounts counts) {
    return counts.mainSignals().stream()
        .max(Comparator.comparingDouble(signal -> meters(counts, signal)))
        .orElse(null);
  }

  static double meters(GradeCounts counts, Signal signal) {
    return counts.multipathMeters().getOrDefault(signal, MeanSnapshot.NONE).mean();
  }

  /** Such as {@code GPS 2W}. */
  static String name(Signal signal) {
    return signal.system().displayName() + " " + signal.code();
  }

  /** Adds to the basis of a known figure where it was counted. */
  Grade within(String where) {
    return isKnown()
        ? new Grade(criterion, outcome, measured, limit, basis + where, remarks)
        : this;
  }

  Grade withRemarks(List<String> more) {
    List<String> all = Stream.concat(remarks.stream(), more.stream()).toList();
    return new Grade(criterion, outcome, measured, limit, basis, all);
  }

  /** For a figure that rests on too little of the data to be a verdict on it. */
  Grade inconclusive(String why) {
    return isKnown()
        ? unknown(criterion, why)
            .withRemarks(List.of("What could be checked gives " + measuredText() + "."))
        : this;
  }

  public boolean isKnown() {
    return outcome != Outcome.UNKNOWN;
  }

  public boolean failed() {
    return outcome == Outcome.FAIL;
  }

  /** {@code pass}, {@code fail} or {@code unknown}. */
  public String verdict() {
    return outcome.name().toLowerCase(Locale.ROOT);
  }

  private boolean isInKilometers() {
    return criterion == Criterion.POSITION && measured >= METERS_PER_KILOMETER;
  }

  /** The measured figure without its unit. */
  public String figureText() {
    return isInKilometers()
        ? PositionVerdict.words(measured).replace(" km", "")
        : Text.fixed(measured, criterion.decimals);
  }

  /** The unit of {@link #figureText}; empty without a figure. */
  public String unitText() {
    return Double.isNaN(measured) ? "" : isInKilometers() ? "km" : criterion.unit;
  }

  public String measuredText() {
    return (figureText() + " " + unitText()).strip();
  }

  /** Such as {@code under 0.3 m}; empty without a limit. */
  public String limitText() {
    if (criterion != Criterion.POSITION) {
      return criterion.limitText();
    }
    return Double.isNaN(limit)
        ? ""
        : criterion.relation + " " + PositionVerdict.words(Math.ceil(limit));
  }

  /** Why it failed, in a line that follows the station's name. */
  public String failureText() {
    return Double.isNaN(measured)
        ? criterion.title + " fails: " + basis
        : criterion.title + " " + measuredText() + ", but must be " + limitText();
  }
}
