package io.epochwatch.report.diagnosis;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.measure.position.FixSummary;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Fix;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Judges each position that a station declares against the fixes of the time for which it stood.
 */
public final class DeclaredPositions implements Consumer<CheckedEpoch> {
  private static final int LEAST_MISFITS = 10;

  /** Of a day's fixes, this is a third of those that a satellite is in. */
  private static final double MISFIT_SHARE = 0.1;

  private final StationEngine engine;
  private final TimeScaleCheck tags;
  private FixSummary fixes = new FixSummary();
  private @Nullable Vector3 declared;
  private boolean approximate;
  private @Nullable PositionVerdict earlier;
  private long fixCount;
  private final SortedMap<Satellite, Long> outliers = new TreeMap<>();

  public DeclaredPositions(StationEngine engine) {
    this.engine = engine;
    this.tags = new TimeScaleCheck(engine);
  }

  @Override
  public void accept(CheckedEpoch checked) {
    follow();
    Fix fix =
        checked.fixes().isEmpty() || !checked.fixes().get(0).isAllSystems()
            ? null
            : checked.fixes().get(0);
    if (fix != null) {
      fixCount++;
      fix.excluded().forEach(satellite -> outliers.merge(satellite, 1L, Long::sum));
      fixes.add(fix);
    }
    // Until its first fix, the engine tries for one at every epoch.
    if (fix != null || !hadFix()) {
      tags.doubt(checked.epoch(), fix, declared);
    }
  }

  private void follow() {
    StationMetadata metadata = engine.metadata();
    Vector3 now = engine.settings().declaredPosition(metadata);
    if (declared != null && !declared.equals(now)) {
      earlier = worst();
      fixes = new FixSummary();
    }
    declared = now;
    approximate = metadata.approximate() && Objects.equals(now, metadata.position());
  }

  /** A wrong one before a right one, and that before an unknown one; null if none was declared. */
  public @Nullable PositionVerdict worst() {
    PositionVerdict latest = declared == null ? null : fixes.judge(declared, approximate);
    if (earlier == null || latest == null) {
      return latest == null ? earlier : latest;
    }
    return earlier.isWrong() || !(latest.isWrong() || latest.isRight()) ? earlier : latest;
  }

  public boolean hadFix() {
    return fixCount > 0;
  }

  /** The satellites whose codes so often disagreed with all others that it is no chance. */
  public List<Satellite> misfits() {
    double least = Math.max(LEAST_MISFITS, MISFIT_SHARE * (double) fixCount);
    return outliers.entrySet().stream()
        .filter(each -> (double) each.getValue() >= least)
        .map(Map.Entry::getKey)
        .toList();
  }

  public TimeScaleCheck tags() {
    return tags;
  }
}
