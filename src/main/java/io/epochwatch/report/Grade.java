package io.epochwatch.report;

import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.text.Text;
import java.util.List;
import java.util.Locale;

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
    COMPLETENESS("Completeness", "%", 2, 95, "over"),
    SLIPS("Cycle slips", "per 1,000", 2, 1, "under"),
    MULTIPATH("Multipath", "m", 3, 0.3, "under"),

    /** Its limit follows from the accuracy of the fixes. */
    POSITION("Position", "m", 1, Double.NaN, "within"),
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

  /** Returns this grade with words added to its basis, and with these remarks. */
  Grade explained(String moreBasis, List<String> newRemarks) {
    return new Grade(criterion, outcome, measured, limit, basis + moreBasis, newRemarks);
  }

  /** Makes the verdict unknown, because the figure rests on too little of the data. */
  Grade inconclusive(String why) {
    return isKnown()
        ? unknown(criterion, why)
            .explained("", List.of("What could be checked gives " + measuredText() + "."))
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
