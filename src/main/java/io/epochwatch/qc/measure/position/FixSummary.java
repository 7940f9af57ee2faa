package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Median;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.measure.result.Fix;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Limit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Summarises a station's code fixes as a median position and an accuracy, and tests whether another
 * position is consistent with them. Both the position alarms and the report's position grade use
 * this test. To stay small, it keeps at most 32 fixes, evenly spread in time.
 *
 * <pre>
 * distance  = √(east² + north² + (up / 2.5)²)
 * tolerance = max(limit, k · σ · (1 + 2 / fixes))
 * </pre>
 *
 * Here σ is the accuracy of one fix. The factor k is 5 for a declared position, and 3.5 for another
 * summary of the same station.
 */
public final class FixSummary implements State.Part {
  private static final int KEPT_OF_MANY = 32;
  private static final int KEPT_OF_LATEST = 11;
  private static final double DAY_SECONDS = 86_400;
  private static final double LONGEST_STEP_SECONDS = 300;

  /**
   * The factor k for a declared position. Errors of fixes last for hours, so a median gains little.
   */
  private static final double TIMES_SIGMA = 5;

  /**
   * The factor k between two medians of one station, in which the biases of site and bands cancel.
   */
  private static final double TIMES_SIGMA_BETWEEN = 3.5;

  /** Widens the tolerance for a median of few fixes, by the factor 1 + FEW_FIXES / count. */
  private static final double FEW_FIXES = 2;

  /**
   * Converts scatter to accuracy. Fixes scatter about their median by at most 2/3 of their true
   * error.
   */
  private static final double SIGMA_PER_SCATTER = 1.5;

  /**
   * The height's tolerance is this much wider, as ionosphere, troposphere and trees mostly affect
   * it.
   */
  private static final double HEIGHT_WEAKNESS = 2.5;

  /**
   * Added for a RINEX header, which often holds a single fix. Before May 2000 those were this far
   * off.
   */
  private static final double APPROXIMATE_METERS = 50;

  private static final int X = 0;
  private static final int Y = 1;
  private static final int Z = 2;
  private static final int SIGMA = 3;

  private record Centre(LocalFrame horizon, double sigmaMeters) {}

  private final double longestStrideSeconds;

  /**
   * Indexed by X, Y, Z or SIGMA, and then by fix, oldest first. Coordinates are relative to the
   * origin.
   */
  private final float[][] kept;

  private Vector3 origin = Vector3.ZERO;
  private int count;
  private double strideSeconds;
  private GpsTime lastTime = new GpsTime(0);
  private double sinceKeptSeconds;

  /** The cached median and accuracy, which are not stored in snapshots. */
  private @Nullable Centre centre;

  private FixSummary(int capacity, double longestStrideSeconds) {
    this.kept = new float[SIGMA + 1][capacity];
    this.longestStrideSeconds = longestStrideSeconds;
  }

  /** Creates a summary that covers all the fixes it is given. */
  public FixSummary() {
    this(KEPT_OF_MANY, Double.POSITIVE_INFINITY);
  }

  public static FixSummary ofLastDay() {
    return new FixSummary(KEPT_OF_MANY, DAY_SECONDS / KEPT_OF_MANY);
  }

  /** Creates a summary of the last eleven fixes. */
  public static FixSummary ofLatest() {
    return new FixSummary(KEPT_OF_LATEST, 0);
  }

  /** Takes the next fix. Those of single systems are passed over. */
  public void add(Fix fix) {
    if (!fix.isAllSystems()) {
      return;
    }
    double seconds = count == 0 ? 0 : Math.abs(fix.time().secondsSince(lastTime));
    lastTime = fix.time();
    // The step is capped, so that an outage does not widen the spacing of the kept fixes.
    sinceKeptSeconds += Math.min(seconds, LONGEST_STEP_SECONDS);
    if (sinceKeptSeconds >= strideSeconds) {
      keep(fix.position(), fix.sigmaMeters());
      sinceKeptSeconds = 0;
    }
  }

  /**
   * Fills the summary with a position that is known from earlier fixes, such as a stored baseline.
   */
  public void beginAt(Vector3 position, double sigmaMeters, double learntSeconds) {
    while (count < kept[X].length) {
      keep(position, sigmaMeters);
    }
    strideSeconds = Math.min(longestStrideSeconds, learntSeconds / count);
  }

  /** How many fixes the median rests on. */
  public int count() {
    return count;
  }

  /** The accuracy of one fix: its own estimate, or its scatter if that is worse. NaN if none. */
  public double sigmaMeters() {
    return count == 0 ? Double.NaN : centre().sigmaMeters;
  }

  /** Tests a declared position against the fixes, with the default for the smallest tolerance. */
  public PositionVerdict judge(Vector3 declared, boolean approximate) {
    return judge(declared, approximate, Limit.POSITION_SHIFT_METERS.defaultValue());
  }

  /**
   * Tests a declared position against the fixes.
   *
   * @param approximate whether the position comes from a file's header
   * @param limitMeters the smallest tolerance
   */
  public PositionVerdict judge(Vector3 declared, boolean approximate, double limitMeters) {
    return count == 0
        ? PositionVerdict.UNKNOWN
        : compare(
            declared,
            TIMES_SIGMA * errorMeters(),
            limitMeters,
            approximate ? APPROXIMATE_METERS : 0);
  }

  /** Tests whether another summary's fixes come from the same position. */
  public PositionVerdict judge(FixSummary other, double limitMeters) {
    if (count == 0 || other.count == 0) {
      return PositionVerdict.UNKNOWN;
    }
    double errorMeters = TIMES_SIGMA_BETWEEN * Math.max(errorMeters(), other.errorMeters());
    return compare(other.centre().horizon.origin(), errorMeters, limitMeters, 0);
  }

  private double errorMeters() {
    return centre().sigmaMeters * (1 + FEW_FIXES / count);
  }

  private PositionVerdict compare(
      Vector3 position, double errorMeters, double limitMeters, double slackMeters) {
    LocalFrame horizon = centre().horizon;
    Enu offset = horizon.toEnu(position.minus(horizon.origin()));
    double weighed = new Enu(offset.east(), offset.north(), offset.up() / HEIGHT_WEAKNESS).length();
    double stretch = weighed > 0 ? offset.length() / weighed : 1;
    return new PositionVerdict(offset, stretch * Math.max(limitMeters, errorMeters) + slackMeters);
  }

  private void keep(Vector3 position, double sigmaMeters) {
    if (count == 0) {
      origin = position;
    } else if (count == kept[X].length) {
      makeRoom();
    }
    kept[X][count] = (float) (position.x() - origin.x());
    kept[Y][count] = (float) (position.y() - origin.y());
    kept[Z][count] = (float) (position.z() - origin.z());
    kept[SIGMA][count++] = (float) sigmaMeters;
    centre = null;
  }

  /**
   * Makes room by dropping every other fix and doubling the time between kept fixes. Once that time
   * is at its maximum, the oldest fix is dropped instead.
   */
  private void makeRoom() {
    boolean thins = strideSeconds < longestStrideSeconds;
    count = thins ? count / 2 : count - 1;
    for (float[] values : kept) {
      for (int i = 0; i < count; i++) {
        values[i] = values[thins ? 2 * i : i + 1];
      }
    }
    if (thins) {
      strideSeconds = Math.min(longestStrideSeconds, 2 * sinceKeptSeconds);
    }
  }

  private Centre centre() {
    if (centre == null) {
      Vector3 middle = new Vector3(median(kept[X]), median(kept[Y]), median(kept[Z]));
      float[] distances = new float[count];
      for (int i = 0; i < count; i++) {
        distances[i] =
            (float) new Vector3(kept[X][i], kept[Y][i], kept[Z][i]).minus(middle).length();
      }
      double sigmaMeters = Math.max(median(kept[SIGMA]), SIGMA_PER_SCATTER * median(distances));
      centre = new Centre(new LocalFrame(origin.plus(middle)), sigmaMeters);
    }
    return centre;
  }

  /**
   * The median of an odd number of the newest values, so that it never falls between two clusters.
   */
  private double median(float[] values) {
    return Median.upper(Arrays.copyOfRange(values, 1 - count % 2, count));
  }

  @Override
  public void transfer(State state) {
    origin = state.of(origin);
    count = state.count(count);
    for (float[] values : kept) {
      for (int i = 0; i < count; i++) {
        values[i] = state.of(values[i]);
      }
    }
    strideSeconds = state.of(strideSeconds);
    lastTime = state.of(lastTime);
    sinceKeptSeconds = state.of(sinceKeptSeconds);
  }
}
