package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.sky.CellCrossing;
import io.epochwatch.qc.health.sky.SkyBaseline;
import io.epochwatch.qc.health.sky.SkyGrid;
import io.epochwatch.qc.health.sky.SkyMap;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The health check for {@code obstruction}, which reports something new that blocks a part of the
 * sky, such as a crane. Each time a satellite has crossed a sky cell, its C/N0 and tracking are
 * compared with the {@link SkyBaseline}, and then learnt into it. {@link ShadedCells} searches for
 * a sector in which several satellites were weaker or missing while the rest of the sky was normal.
 */
public final class Obstruction implements Symptom {

  /** One sidereal day, after which the GPS tracks repeat. No obstruction is reported earlier. */
  private static final double SECONDS_TO_KNOW_THE_SKY = 86_164;

  /**
   * A shorter crossing only clips a corner of the cell, and shows no more than one multipath
   * oscillation.
   */
  private static final double SHORTEST_CROSSING_SECONDS = 180;

  private static final double THRESHOLD_SIGMAS = 3;

  /** The C/N0 variance that is assumed for a cell until crossings have measured it. */
  private static final double USUAL_VARIANCE_DB2 = 2;

  /**
   * A cell counts as blocked if satellites are normally tracked there for this share of the time,
   * and now for at most {@code MOSTLY_GONE}.
   */
  private static final double MOSTLY_SEEN = 0.8;

  private static final double MOSTLY_GONE = 0.3;

  /**
   * A shaded crossing is learnt with this small weight, so that an obstruction is found before it
   * is learnt, while a wrong baseline is still corrected in time.
   */
  private static final double WEIGHT_OF_A_SHADED_CROSSING = 0.05;

  private final SkyBaseline sky;
  private final Cn0Drop cn0;
  private final BooleanSupplier hasStationWideProblem;
  private final ShadedCells shadedCells = new ShadedCells();
  private @Nullable ObstructedSector reported;
  private double limitDb;
  private boolean enabled;
  private boolean changed;

  /** Nothing is evaluated or learnt while {@code hasStationWideProblem} is true. */
  public Obstruction(SkyBaseline sky, Cn0Drop cn0, BooleanSupplier hasStationWideProblem) {
    this.sky = sky;
    this.cn0 = cn0;
    this.hasStationWideProblem = hasStationWideProblem;
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {}

  @Override
  public void scan(CheckedEpoch checked, List<Direction> unobserved, StationSettings settings) {
    limitDb = settings.limit(Limit.CN0_DROP_DB);
    enabled = !hasStationWideProblem.getAsBoolean();
    changed = false;
    sky.scan(checked, unobserved, cn0::offsetDb, this::evaluateCrossing);
    if (changed) {
      shadedCells.forgetOld(sky.ageSeconds());
      ObstructedSector found = shadedCells.find();
      reported =
          found != null || reported == null || !shadedCells.stillCover(reported) ? found : reported;
    }
  }

  private void evaluateCrossing(Satellite satellite, CellCrossing crossing) {
    if (!enabled) {
      return;
    }
    int cell = crossing.cell();
    double lossDb =
        sky.cn0OffsetDb.known(cell, SkyBaseline.SECONDS_TO_KNOW) - crossing.cn0OffsetDb();
    double variance =
        sky.cn0VarianceDb2.blended(cell, USUAL_VARIANCE_DB2, SkyBaseline.SECONDS_TO_KNOW);
    double allowedDb = Math.max(limitDb, THRESHOLD_SIGMAS * Math.sqrt(variance));
    boolean gone =
        crossing.seenShare() <= MOSTLY_GONE
            && sky.seenShare.known(cell, SkyBaseline.SECONDS_TO_KNOW) >= MOSTLY_SEEN
            && sky.systemShares.isTrackedLikeTheBest(satellite.system(), cell);
    boolean measured = crossing.cn0Seconds() >= SHORTEST_CROSSING_SECONDS;
    boolean known =
        sky.ageSeconds() >= SECONDS_TO_KNOW_THE_SKY
            && crossing.seconds() >= SHORTEST_CROSSING_SECONDS;
    boolean shaded = known && (gone || (measured && lossDb >= allowedDb));
    // Without a C/N0, a tracked satellite shows that the cell is not blocked, but not that it is at
    // full strength.
    boolean clear =
        measured
            ? lossDb < allowedDb / 2
            : crossing.seenShare() >= MOSTLY_SEEN
                && (shadedCells.wasBlocked(cell) || !cn0.isMeasured());
    if (shaded || (known && clear)) {
      shadedCells.note(cell, satellite, shaded, gone ? Double.NaN : lossDb, sky.ageSeconds());
      changed |= shaded || reported != null;
    }
    if (reported == null || !reported.touches(cell)) {
      double weight = shaded ? WEIGHT_OF_A_SHADED_CROSSING : 1;
      double clippedDb = Math.min(Math.abs(lossDb), allowedDb);
      sky.seenShare.learn(cell, crossing.seenShare(), weight * crossing.seconds());
      sky.systemShares.learn(
          satellite.system(), cell, crossing.seenShare(), weight * crossing.seconds());
      sky.cn0OffsetDb.learn(cell, crossing.cn0OffsetDb(), weight * crossing.cn0Seconds());
      sky.cn0VarianceDb2.learn(cell, clippedDb * clippedDb, crossing.cn0Seconds());
    }
  }

  /** Whether the satellite is in, or next to, an obstruction that is being reported. */
  public boolean hides(Satellite satellite) {
    return reported != null && reported.touches(sky.cellOf(satellite));
  }

  @Override
  public void report(List<Problem> problems) {
    if (reported != null) {
      problems.add(
          new Problem(Cause.OBSTRUCTION, "", reported.describe(), reported.azimuthDegrees()));
    }
  }

  public SkyMap skyMap() {
    List<SkyMap.Patch> patches = new ArrayList<>();
    for (int cell = 0; cell < SkyGrid.CELLS; cell++) {
      double seen = sky.seenShare.known(cell, SkyBaseline.SCAN_SECONDS);
      if (!Double.isNaN(seen)) {
        double known = SkyBaseline.SECONDS_TO_KNOW;
        patches.add(
            new SkyMap.Patch(
                SkyGrid.azimuthFrom(cell),
                SkyGrid.azimuthTo(cell),
                SkyGrid.elevationFrom(cell),
                SkyGrid.elevationTo(cell),
                Decimals.roundOrNull(sky.cn0OffsetDb.known(cell, known), 1),
                Decimals.roundOrNull(seen, 2),
                Decimals.roundOrNull(sky.slipsPerThousand.known(cell, known), 1),
                Decimals.roundOrNull(StrictMath.exp(sky.multipathLogRatio.known(cell, known)), 2),
                Decimals.roundOrNull(shadedCells.lossDb(cell), 1),
                reported != null && reported.contains(cell)));
      }
    }
    return new SkyMap(patches);
  }

  @Override
  public void transfer(State state) {
    sky.transfer(state);
    shadedCells.transfer(state);
    reported = state.optional(reported, ObstructedSector.BLANK, ObstructedSector::transfer);
  }
}
