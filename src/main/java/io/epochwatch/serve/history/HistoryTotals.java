package io.epochwatch.serve.history;

import io.epochwatch.kafka.coordinates.SeriesPoint;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.MeanSnapshot;
import io.epochwatch.report.Grade;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.report.GradeInput;
import io.epochwatch.report.Grader;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Adds up one station's hourly entries over a span, and has the {@link Grader} grade the sums. It
 * provides the figures and verdicts of one row of the history API.
 */
public final class HistoryTotals {
  /** A grade can pass only if its figure was measured for this share of the span. */
  public static final double SHARE_TO_PASS = 0.95;

  /** The grades that the history has, in the order in which they are shown. */
  public static final List<Criterion> CRITERIA =
      List.of(
          Criterion.EPOCHS,
          Criterion.COMPLETENESS,
          Criterion.SLIPS,
          Criterion.MULTIPATH,
          Criterion.LATENCY);

  private final double spanSeconds;
  private final CoordinateGrade coordinates;
  private final Map<String, Double> stateSeconds = new HashMap<>();
  private final SortedMap<String, Double> causeSeconds = new TreeMap<>();
  private final double[] unmeasuredSeconds = new double[Criterion.values().length];
  private double watchedSeconds;
  private long epochs;
  private double missedEpochs;
  private double deliveredSeconds;
  private double missedSeconds;
  private GradeCounts counts = GradeCounts.NONE;
  private MeanSnapshot upperCn0DbHz = MeanSnapshot.NONE;
  private MeanSnapshot lowerCn0DbHz = MeanSnapshot.NONE;
  private MeanSnapshot latencySeconds = MeanSnapshot.NONE;
  private double intervalSeconds = Double.NaN;
  private final Grader grader;

  /** The totals of a station whose coordinates were not measured. */
  public HistoryTotals(double spanSeconds, List<HourEntry> entries) {
    this(spanSeconds, entries, CoordinateGrade.UNMEASURED);
  }

  /** {@code series} is the station's whole series of coordinate solutions. */
  public HistoryTotals(HistorySpan span, List<HourEntry> entries, List<SeriesPoint> series) {
    this(span.seconds(), entries, CoordinateGrade.of(span, series));
  }

  private HistoryTotals(double spanSeconds, List<HourEntry> entries, CoordinateGrade coordinates) {
    this.coordinates = coordinates;
    this.spanSeconds = spanSeconds;
    entries.forEach(this::add);
    grader = new Grader(gradeInput());
  }

  /** The share of the epochs that came, in percent and weighted by time; NaN if none were due. */
  public static double availabilityPercent(List<HourEntry> entries) {
    double delivered = 0;
    double missed = 0;
    for (HourEntry entry : entries) {
      delivered += deliveredSeconds(entry);
      missed += entry.missedSeconds();
    }
    return 100 * delivered / (delivered + missed);
  }

  private static double deliveredSeconds(HourEntry entry) {
    return entry.intervalSeconds() > 0 ? entry.epochs() * entry.intervalSeconds() : 0;
  }

  private void add(HourEntry entry) {
    double seconds = entry.watchedSeconds();
    for (HealthInterval interval : entry.intervals()) {
      stateSeconds.merge(interval.state(), interval.seconds(), Double::sum);
      interval
          .causes()
          .forEach(cause -> causeSeconds.merge(cause, interval.seconds(), Double::sum));
    }
    watchedSeconds += seconds;
    epochs += entry.epochs();
    deliveredSeconds += deliveredSeconds(entry);
    missedSeconds += entry.missedSeconds();
    missedEpochs +=
        entry.intervalSeconds() > 0 ? entry.missedSeconds() / entry.intervalSeconds() : 0;
    intervalSeconds = entry.intervalSeconds() > 0 ? entry.intervalSeconds() : intervalSeconds;
    counts = counts.plus(entry.counts());
    upperCn0DbHz = plus(upperCn0DbHz, entry.upperCn0DbHz(), entry.epochs());
    lowerCn0DbHz = plus(lowerCn0DbHz, entry.lowerCn0DbHz(), entry.epochs());
    latencySeconds = plus(latencySeconds, entry.latencySeconds(), entry.epochs());

    unmeasured(entry).forEach(criterion -> unmeasuredSeconds[criterion.ordinal()] += seconds);
  }

  /** The grades for which an entry's time does not count as measured. */
  static Set<Criterion> unmeasured(HourEntry entry) {
    Set<Criterion> lacking = EnumSet.noneOf(Criterion.class);
    GradeCounts own = entry.counts();
    if (entry.epochs() == 0 && entry.missedSeconds() == 0) {
      lacking.addAll(CRITERIA);
    } else if (entry.epochs() > 0 && own.bySystem().systems().isEmpty()) {
      // Entries that were imported from summaries, or stored without counts by system, do not tell
      // the grader how much was checked. So a figure that they lack counts as not measured.
      if (entry.lacksOrbits() || own.expectedSignals() == 0) {
        lacking.add(Criterion.COMPLETENESS);
      }
      if (own.slipObservations() == 0) {
        lacking.add(Criterion.SLIPS);
      }
      // Multipath takes ten minutes to show, so a shorter entry without it lacks nothing.
      if (deliveredSeconds(entry) > 2 * HourEntry.RENEWAL_SECONDS
          && own.multipathMeters().isEmpty()) {
        lacking.add(Criterion.MULTIPATH);
      }
      if (Double.isNaN(entry.latencySeconds())) {
        lacking.add(Criterion.LATENCY);
      }
    }
    return lacking;
  }

  static MeanSnapshot plus(MeanSnapshot sum, double mean, long weight) {
    return Double.isNaN(mean) ? sum : sum.plus(new MeanSnapshot(mean * (double) weight, weight));
  }

  private GradeInput gradeInput() {
    Set<Criterion> partlyMeasured = EnumSet.noneOf(Criterion.class);
    for (Criterion criterion : CRITERIA) {
      if (watchedSeconds - unmeasuredSeconds[criterion.ordinal()] < SHARE_TO_PASS * spanSeconds) {
        partlyMeasured.add(criterion);
      }
    }
    // The interval may change within a span, so epochs are weighted by the time that they cover.
    double epochSeconds = intervalSeconds > 0 ? intervalSeconds : 1;
    return new GradeInput(
        deliveredSeconds / epochSeconds,
        (deliveredSeconds + missedSeconds) / epochSeconds,
        epochSeconds,
        counts,
        latencySeconds.mean(),
        /* position= */ null,
        /* awaitingOrbitShare= */ 0,
        /* unusableValues= */ 0,
        partlyMeasured);
  }

  /** The figure behind a grade, also where its verdict is unknown; NaN if there is none. */
  public double figure(Criterion criterion) {
    return grader.measure(criterion).measured();
  }

  /** {@code pass}, {@code fail} or {@code unknown}. */
  public String verdict(Criterion criterion) {
    return grader.grade(criterion).verdict();
  }

  /** The verdict for the whole. A recording has no latency, and needs none. */
  public HistoryVerdict verdict() {
    List<Grade> grades =
        CRITERIA.stream()
            .filter(each -> each != Criterion.LATENCY || latencySeconds.count() > 0)
            .map(grader::grade)
            .toList();
    return HistoryVerdict.of(grades, this);
  }

  public CoordinateGrade coordinates() {
    return coordinates;
  }

  public double watchedPercent() {
    return Math.min(100, 100 * watchedSeconds / spanSeconds);
  }

  /** The part of the span in which the station was not monitored. */
  public double unwatchedSeconds() {
    return Math.max(0, spanSeconds - watchedSeconds);
  }

  public double seconds(HealthState state) {
    return stateSeconds.getOrDefault(state.key(), 0.0);
  }

  /** For how long each cause of a health problem was active. */
  public SortedMap<String, Double> causeSeconds() {
    return causeSeconds;
  }

  public long epochs() {
    return epochs;
  }

  /** Leaves out time in which the station's interval was not yet known. */
  public long missedEpochs() {
    return Math.round(missedEpochs);
  }

  /** NaN where slips were not counted. */
  public double slips() {
    return counts.slipObservations() == 0 ? Double.NaN : (double) counts.slips();
  }

  public double upperCn0DbHz() {
    return upperCn0DbHz.mean();
  }

  public double lowerCn0DbHz() {
    return lowerCn0DbHz.mean();
  }
}
