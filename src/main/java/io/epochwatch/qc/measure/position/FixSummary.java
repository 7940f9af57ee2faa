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
 * <p>A position must lie within an ellipsoid around the median, with the semi-axes H and V:
 *
 * <pre>
 * σ' = σ · (1 + 2 / fixes)
 * H  = max(limit, k · σ')
 * V  = max(20 m, 4.5 · σ') + 2 · I    for a broadcast or expected position
 * V  = 2.5 · H                        for any other
 * </pre>
 *
 * Here σ is the accuracy of one fix. The factor k is 5 for a position, and 3.5 for another summary
 * of the same station. I is the modelled zenith delay of the ionosphere, which is zero with two
 * bands, and counts only for a position below the fixes.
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
   * The height's tolerance is this much wider for a position that may be approximate, as
   * ionosphere, troposphere and trees mostly affect the height.
   */
  public static final double HEIGHT_WEAKNESS = 2.5;

  /**
   * The smallest tolerance in height for an exact position. Medians of two-band fixes under an open
   * sky were at most 12 m off, and a receiver's own survey adds some metres.
   */
  private static final double LEAST_HEIGHT_METERS = 20;

  /**
   * The height of a median was off by at most 4.2 σ in storms and under trees, where σ is large.
   */
  private static final double HEIGHT_TIMES_SIGMA = 4.5;

  /**
   * The ionosphere can be several times as dense as its model. That lifts fixes from one band
   * without raising their σ: by 14 m near the equator, where the model has 6.5 m. A thinner
   * ionosphere lowers them by less than {@link #LEAST_HEIGHT_METERS}.
   */
  private static final double LIFT_PER_MODELLED_DELAY = 2;

  /** The model's largest zenith delay, assumed for fixes that were stored without theirs. */
  private static final float UNKNOWN_IONOSPHERE_METERS = 6.5f;

  /**
   * Added for a RINEX header, which often holds a single fix. Before May 2000 those were this far
   * off.
   */
  public static final double APPROXIMATE_METERS = 50;

  private static final int X = 0;
  private static final int Y = 1;
  private static final int Z = 2;
  private static final int SIGMA = 3;
  private static final int IONOSPHERE = 4;

  private record Centre(LocalFrame horizon, double sigmaMeters) {}

  private final double longestStrideSeconds;

  /**
   * Indexed by X, Y, Z, SIGMA or IONOSPHERE, and then by fix, oldest first. Coordinates are
   * relative to the origin.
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
    this.kept = new float[IONOSPHERE + 1][capacity];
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
      keep(fix.position(), fix.sigmaMeters(), fix.ionosphereMeters());
      sinceKeptSeconds = 0;
    }
  }

  /**
   * Fills the summary with a position that is known from earlier fixes, such as a stored baseline.
   */
  public void beginAt(Vector3 position, double sigmaMeters, double learntSeconds) {
    while (count < kept[X].length) {
      keep(position, sigmaMeters, UNKNOWN_IONOSPHERE_METERS);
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

  /** The median of the fixes, of which there must be one. */
  public Vector3 position() {
    return centre().horizon.origin();
  }

  /** Tests a position against the fixes, with the default for the smallest tolerance. */
  public PositionVerdict judge(Vector3 position, PositionSource source) {
    return judge(position, source, Limit.POSITION_SHIFT_METERS.defaultValue());
  }

  /**
   * Tests a position against the fixes.
   *
   * @param limitMeters the smallest horizontal tolerance. One above the default widens the
   *     tolerance in height with it
   */
  public PositionVerdict judge(Vector3 position, PositionSource source, double limitMeters) {
    if (count == 0) {
      return PositionVerdict.UNKNOWN;
    }
    Enu offset = offsetOf(position);
    double horizontalMeters = Math.max(limitMeters, TIMES_SIGMA * errorMeters());
    double verticalMeters =
        switch (source) {
          case BROADCAST, EXPECTED -> exactHeightToleranceMeters(offset, limitMeters);
          case CONFIGURED, HEADER -> HEIGHT_WEAKNESS * horizontalMeters;
        };
    return compare(
        offset,
        horizontalMeters,
        verticalMeters,
        source == PositionSource.HEADER ? APPROXIMATE_METERS : 0);
  }

  private double exactHeightToleranceMeters(Enu offset, double limitMeters) {
    boolean isWidened = limitMeters > Limit.POSITION_SHIFT_METERS.defaultValue();
    double leastMeters = isWidened ? HEIGHT_WEAKNESS * limitMeters : LEAST_HEIGHT_METERS;
    double liftMeters = offset.up() < 0 ? LIFT_PER_MODELLED_DELAY * median(kept[IONOSPHERE]) : 0;
    return Math.max(leastMeters, HEIGHT_TIMES_SIGMA * errorMeters()) + liftMeters;
  }

  /** Tests whether another summary's fixes come from the same position. */
  public PositionVerdict judge(FixSummary other, double limitMeters) {
    if (count == 0 || other.count == 0) {
      return PositionVerdict.UNKNOWN;
    }
    double errorMeters = TIMES_SIGMA_BETWEEN * Math.max(errorMeters(), other.errorMeters());
    double horizontalMeters = Math.max(limitMeters, errorMeters);
    return compare(
        offsetOf(other.position()), horizontalMeters, HEIGHT_WEAKNESS * horizontalMeters, 0);
  }

  private double errorMeters() {
    return centre().sigmaMeters * (1 + FEW_FIXES / count);
  }

  private Enu offsetOf(Vector3 position) {
    return centre().horizon.toEnu(position.minus(position()));
  }

  /**
   * The tolerance is the radius of the ellipsoid in the direction of the offset, plus the slack.
   */
  private static PositionVerdict compare(
      Enu offset, double horizontalMeters, double verticalMeters, double slackMeters) {
    double scaledUp = offset.up() * horizontalMeters / verticalMeters;
    double weighed = new Enu(offset.east(), offset.north(), scaledUp).length();
    double stretch = weighed > 0 ? offset.length() / weighed : 1;
    return new PositionVerdict(offset, stretch * horizontalMeters + slackMeters);
  }

  private void keep(Vector3 position, double sigmaMeters, double ionosphereMeters) {
    if (count == 0) {
      origin = position;
    } else if (count == kept[X].length) {
      makeRoom();
    }
    kept[X][count] = (float) (position.x() - origin.x());
    kept[Y][count] = (float) (position.y() - origin.y());
    kept[Z][count] = (float) (position.z() - origin.z());
    kept[IONOSPHERE][count] = (float) ionosphereMeters;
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
    for (int row = 0; row < kept.length; row++) {
      boolean isStored = row != IONOSPHERE || state.version() >= 3;
      for (int i = 0; i < count; i++) {
        kept[row][i] = isStored ? state.of(kept[row][i]) : UNKNOWN_IONOSPHERE_METERS;
      }
    }
    strideSeconds = state.of(strideSeconds);
    lastTime = state.of(lastTime);
    sinceKeptSeconds = state.of(sinceKeptSeconds);
  }
}
