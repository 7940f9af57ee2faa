package io.epochwatch.report.diagnosis;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.CodeChoice;
import io.epochwatch.orbit.PointPositioning;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.measure.position.FixSummary;
import io.epochwatch.qc.measure.position.PositionSource;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Fix;
import io.epochwatch.station.StationSettings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Compares the position that a station declares with its code fixes, for the grade of the position.
 * If the declared position changes, each one is compared with the fixes of its own time, and the
 * worst result counts. It also notes satellites that many fixes rejected.
 */
public final class DeclaredPositions implements Consumer<CheckedEpoch> {
  private static final int MIN_REJECTIONS = 10;

  /**
   * A satellite is named if this share of all fixes rejected it. Over a day, that is a third of the
   * fixes that it is in.
   */
  private static final double REJECTED_SHARE = 0.1;

  private final StationEngine engine;
  private final TimeScaleCheck timeScale;
  private FixSummary fixes = new FixSummary();
  private @Nullable Vector3 declared;
  private PositionSource source = PositionSource.BROADCAST;
  private @Nullable PositionVerdict earlier;
  private long fixCount;
  private boolean lacksGroupDelays;
  private final SortedMap<Satellite, Long> outliers = new TreeMap<>();

  public DeclaredPositions(StationEngine engine) {
    this.engine = engine;
    this.timeScale = new TimeScaleCheck(engine);
  }

  @Override
  public void accept(CheckedEpoch checked) {
    updateDeclared();
    Fix fix =
        checked.fixes().isEmpty() || !checked.fixes().get(0).isAllSystems()
            ? null
            : checked.fixes().get(0);
    if (fix != null) {
      fixCount++;
      fix.excluded().forEach(satellite -> outliers.merge(satellite, 1L, Long::sum));
      fixes.add(fix);
      lacksGroupDelays = lacksGroupDelays || needsGroupDelay(checked.epoch());
    }
    // Until its first fix, the engine tries for one at every epoch.
    if (fix != null || !hadFix()) {
      timeScale.test(checked.epoch(), fix, declared);
    }
  }

  /** Whether several BeiDou satellites have an SP3 clock, but not the bands to which it refers. */
  private boolean needsGroupDelay(Epoch epoch) {
    CodeChoice ofClocks = CodeChoice.ofPreciseClocks(GnssSystem.BEIDOU);
    int satellites = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (epoch.satellite(slot).system() == GnssSystem.BEIDOU
          && engine.geometry().ephemeris(epoch.satellite(slot), epoch.time())
              instanceof PreciseEphemeris
          && !ofClocks.serves(CodeChoice.bands(epoch, slot))) {
        satellites++;
      }
    }
    return satellites >= PointPositioning.MIN_SATELLITES - 1;
  }

  /** Whether BeiDou's fixes suffered from the group delays that SP3 orbits lack. */
  public boolean lacksGroupDelays() {
    return lacksGroupDelays;
  }

  private void updateDeclared() {
    StationMetadata metadata = engine.metadata();
    StationSettings settings = engine.settings();
    Vector3 own = StationSettings.DEFAULT.declaredPosition(metadata);
    // Nothing that is configured hides a broadcast position.
    Vector3 now =
        own != null && !metadata.approximate() ? own : settings.declaredPosition(metadata);
    if (declared != null && !declared.equals(now)) {
      earlier = worst();
      fixes = new FixSummary();
    }
    declared = now;
    source =
        Objects.equals(now, own)
            ? PositionSource.of(metadata)
            : settings.position() != null ? PositionSource.CONFIGURED : PositionSource.EXPECTED;
  }

  /**
   * Returns the worst verdict: a wrong position first, then a right one, then an unknown one. Null
   * if none was declared.
   */
  public @Nullable PositionVerdict worst() {
    PositionVerdict latest = declared == null ? null : fixes.judge(declared, source);
    if (earlier == null || latest == null) {
      return latest == null ? earlier : latest;
    }
    return earlier.isWrong() || !(latest.isWrong() || latest.isRight()) ? earlier : latest;
  }

  public boolean hadFix() {
    return fixCount > 0;
  }

  /** Whether there was no fix because the orbits came without clocks. */
  public boolean lacksClocks() {
    return !hadFix() && timeScale.lacksClocks();
  }

  /** The satellites whose codes the fixes rejected too often for chance. */
  public List<Satellite> rejectedSatellites() {
    double least = Math.max(MIN_REJECTIONS, REJECTED_SHARE * (double) fixCount);
    return outliers.entrySet().stream()
        .filter(each -> (double) each.getValue() >= least)
        .map(Map.Entry::getKey)
        .toList();
  }

  public TimeScaleCheck timeScale() {
    return timeScale;
  }
}
