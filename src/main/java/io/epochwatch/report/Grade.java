package io.epochwatch.report;

import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.text.Text;
import java.util.List;
import java.util.Locale;

/**
 * The result of grading one aspect of a station, such as its multipath: the measured figure, its
 * limit, and the verdict pass, fail or unknown. The {@link Grader} makes it. The limits come from
 * the IGS guidelines for continuously operating stations (v1.0.0), with three exceptions. The
 * grades {@code position} (from the codes) and {@code coordinates} (from baselines) have limits
 * that depend on the data. The grade {@code rover} asks that 99 % of the epochs are fit for RTK.
 *
 * @param measured NaN if there is no figure
 * @param limit the criterion's limit, or for the position and the coordinates one that depends on
 *     the data; NaN if there is none
 * @param basis says what the figure was computed from, or why there is none
 * @param remarks sentences that explain the figure
 */
public record Grade(
    Criterion criterion,
    Outcome outcome,
    double measured,
    double limit,
    String basis,
    List<String> remarks) {
  /**
   * The aspects that are graded, in the order of the outputs. In lower case, each is a value of
   * {@code --fail-on}.
   */
  public enum Criterion {
    EPOCHS("Epochs", "%", 2, 99, "at least"),
    COMPLETENESS("Completeness", "%", 2, 95, "over"),
    SLIPS("Cycle slips", "per 1,000", 2, 1, "under"),
    MULTIPATH("Multipath", "m", 3, 0.3, "under"),

    /** Its limit follows from the accuracy of the fixes. */
    POSITION("Position", "m", 1, Double.NaN, "within"),
    LATENCY("Latency", "s", 2, 2, "at most"),
    /** The share of an RTCM stream's epochs that an RTK rover could use. */
    ROVER("Rover", "%", 2, 99, "at least"),
    /**
     * Measured against the neighbours by carrier phase. Its limit follows from the accuracy of the
     * baselines.
     */
    COORDINATES("Coordinates", "m", 3, Double.NaN, "within");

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
        case EPOCHS, ROVER -> value >= limit;
        case COMPLETENESS -> value > limit;
        case SLIPS, MULTIPATH -> value < limit;
        case LATENCY, POSITION, COORDINATES -> value <= limit;
      };
    }

    /** Such as {@code under 0.3 m}. */
    public String limitText() {
      return relation + " " + Text.brief(limit) + " " + unit;
    }
  }

  /** The verdict. What could not be checked is unknown, never a pass. */
  public enum Outcome {
    PASS,
    FAIL,
    UNKNOWN
  }

  private static final double METERS_PER_KILOMETER = 1000;

  /** Compares a figure with the criterion's limit. The verdict is unknown if the figure is NaN. */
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
        ? PositionVerdict.formatDistance(measured).replace(" km", "")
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
    if (criterion == Criterion.COORDINATES && !Double.isNaN(limit)) {
      return criterion.relation
          + " "
          + Text.fixed(limit, criterion.decimals)
          + " "
          + criterion.unit;
    }
    if (!Double.isNaN(criterion.limit)) {
      return criterion.limitText();
    }
    return Double.isNaN(limit)
        ? ""
        : criterion.relation + " " + PositionVerdict.formatDistance(Math.ceil(limit));
  }

  /** Why it failed, in a line that follows the station's name. */
  public String failureText() {
    return Double.isNaN(measured)
        ? criterion.title + " fails: " + basis
        : criterion.title + " " + measuredText() + ", but must be " + limitText();
  }
}
