package io.epochwatch.network.baseline;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.phase.AntennaSetup;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The Kalman filter that estimates the static baseline from station A to station B from their
 * carrier phases, over one session of up to six hours. Its states are those of {@link
 * SingleDifference}: the vector, A's position, A's zenith delay, B's zenith delay minus A's, and a
 * float ambiguity for each satellite.
 *
 * <p>The zenith delays are random walks. So are the ambiguities, which thereby absorb the slowly
 * changing errors of the broadcast orbits. The variance of the observations is learnt from the
 * innovations, so a station under trees, under a jammer or in a storm gets less weight and a larger
 * standard deviation.
 */
final class BaselineFilter implements State.Part {
  private static final int VECTOR = 0;
  private static final int POSITION = 3;
  private static final int DELAY_DIFFERENCE = 6;
  private static final int DELAY = 7;

  /** The number of states before the ambiguities. */
  static final int PARAMETERS = 8;

  /** A station keeps an approximate position until its code positions are over 12 m from it. */
  private static final double POSITION_SIGMA_METERS = 10;

  private static final double VECTOR_SIGMA_METERS = 30;

  /** Two stated positions that agree this well with the baseline confirm each other. */
  private static final double CONFIRMING_METERS = 1.5;

  /**
   * Stated positions are often in a national frame, which is up to 2 m from that of the orbits.
   * With this value, such a frame takes up to half the tolerance of real baselines of 290 km. A
   * larger one would widen the tolerance of all long baselines.
   */
  private static final double CONFIRMED_SIGMA_METERS = 0.6;

  /** The error of the standard atmosphere's zenith delay, and its random walk in an hour (1σ). */
  private static final double DELAY_SIGMA_METERS = 0.1;

  private static final double DELAY_WALK_METERS = 0.008;

  /** The weather at two stations is taken as independent from this distance on. */
  private static final double WEATHER_METERS = 100e3;

  /** The error of the standard atmosphere for each metre by which the stations' heights differ. */
  private static final double DELAY_SIGMA_PER_HEIGHT = 5e-5;

  /**
   * What an ambiguity may drift in an hour: a constant, and a part for each metre of length. That
   * part was chosen on real baselines, and equals an orbit error of 0.6 m at 20,000 km.
   */
  private static final double AMBIGUITY_WALK_METERS = 0.002;

  private static final double AMBIGUITY_WALK_PER_METER = 3e-8;

  /** The broadcast orbits of GLONASS and BeiDou are less accurate than those of GPS and Galileo. */
  private static final double POOR_ORBIT_FACTOR = 2.5;

  /** An ambiguity is dropped when its satellite has not been used for this long. */
  private static final int KEPT_WINDOWS = 5;

  /** The variance factor follows the innovations with a memory of this many double differences. */
  private static final double VARIANCE_MEMORY = 100;

  private static final double LEAST_VARIANCE_FACTOR = 0.5;

  /**
   * The filter takes the errors of successive windows as independent, but multipath and weather
   * last longer. This factor on its standard deviations makes them cover the errors of real
   * baselines under an open sky.
   */
  private static final double SIGMA_FACTOR = 1.25;

  /**
   * Under an open sky, about 1% of the observations begin an arc or are outliers. Under trees it is
   * 12 to 25%.
   */
  private static final double USUAL_BREAK_SHARE = 0.04;

  /**
   * Where arcs often break, others have unseen slips and drifts. Fitted to two real baselines under
   * trees.
   */
  private static final double SIGMA_FACTOR_PER_BREAK_SHARE = 35;

  /** With fewer double differences, a wrong one could hide in the solution. */
  private static final int FEWEST_DOUBLE_DIFFERENCES = 20;

  /**
   * One satellite's arc.
   *
   * @param usedWindow the last window in which it was used
   * @param suspect whether its last observation was an outlier. A second in a row counts as a cycle
   *     slip
   */
  private record Ambiguity(Satellite satellite, int bands, long usedWindow, boolean suspect) {
    static final Ambiguity BLANK = new Ambiguity(Satellite.ofIndex(0), 0, 0, false);

    boolean isContinuedBy(SingleDifference difference, long window) {
      return bands == difference.bands() && window - difference.arcWindows() <= usedWindow;
    }

    static Ambiguity transfer(State state, Ambiguity value) {
      return new Ambiguity(
          state.of(value.satellite),
          state.of(value.bands),
          state.of(value.usedWindow),
          state.of(value.suspect));
    }
  }

  /** The approximate positions at the session's start, to which the states are corrections. */
  private LocalFrame a;

  private LocalFrame b;
  private KalmanState state;
  private List<Ambiguity> ambiguities = new ArrayList<>();
  private long firstWindow;
  private long lastWindow;
  private int usedWindows;
  private int doubleDifferences;

  /**
   * The observations after the first window, and how many of them began an arc or were outliers.
   */
  private int observations;

  private int breaks;
  private double varianceFactor;

  BaselineFilter(Vector3 from, Vector3 to, long window, double varianceFactor) {
    a = new LocalFrame(from);
    b = new LocalFrame(to);
    firstWindow = window;
    lastWindow = window;
    this.varianceFactor = varianceFactor;
    double heightMeters = b.geodetic().heightMeters() - a.geodetic().heightMeters();
    double v = VECTOR_SIGMA_METERS;
    double p = POSITION_SIGMA_METERS;
    double delayDifference =
        DELAY_SIGMA_METERS / 2 * Math.sqrt(weatherIndependence())
            + DELAY_SIGMA_PER_HEIGHT * Math.abs(heightMeters);
    state = new KalmanState(v, v, v, p, p, p, delayDifference, DELAY_SIGMA_METERS);
  }

  long firstWindow() {
    return firstWindow;
  }

  long lastWindow() {
    return lastWindow;
  }

  double varianceFactor() {
    return varianceFactor;
  }

  /**
   * Takes two usable snapshots of one window. Returns false if their equations are singular. The
   * filter then keeps its estimate, and must be replaced.
   */
  boolean update(PhaseSnapshot atA, PhaseSnapshot atB) {
    long window = atA.window();
    List<SingleDifference> differences =
        SingleDifference.between(end(atA, a), end(atB, b), lengthMeters());
    dropEndedArcs(differences, window);
    predict((double) (window - lastWindow) / PhaseSnapshot.WINDOWS_PER_HOUR);
    lastWindow = window;

    List<SingleDifference> continuing = new ArrayList<>();
    List<SingleDifference> starting = new ArrayList<>();
    int[] indices = new int[differences.size()];
    for (SingleDifference difference : differences) {
      int index = indexOf(difference.satellite());
      indices[continuing.size()] = index;
      (index < 0 ? starting : continuing).add(difference);
    }
    DoubleDifferences update = new DoubleDifferences(state, continuing, indices, varianceFactor);
    if (!update.apply()) {
      return false;
    }
    learnVariance(update);
    List<SingleDifference> used = new ArrayList<>();
    for (int i = 0; i < continuing.size(); i++) {
      SingleDifference difference = continuing.get(i);
      Ambiguity old = ambiguities.get(indices[i] - PARAMETERS);
      boolean outlier = update.isOutlier(i);
      if (!outlier) {
        used.add(difference);
      } else if (old.suspect) {
        starting.add(difference);
      }
      ambiguities.set(
          indices[i] - PARAMETERS,
          new Ambiguity(old.satellite, old.bands, outlier ? old.usedWindow : window, outlier));
    }
    if (window > firstWindow) {
      observations += differences.size();
      breaks += differences.size() - used.size();
    }
    startArcs(starting, used, window);
    return true;
  }

  /** The session so far; null if it has too few observations. */
  @Nullable Session session(AntennaSetup atA, AntennaSetup atB) {
    if (doubleDifferences < FEWEST_DOUBLE_DIFFERENCES) {
      return null;
    }
    KalmanState result = state.first(DELAY_DIFFERENCE);
    holdToStatedPositions(result, atA.stated(), atB.stated());
    double factor = sigmaFactor();
    double[][] covariance = new double[3][3];
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        covariance[i][j] = factor * factor * result.covariance(VECTOR + i, VECTOR + j);
      }
    }
    return new Session(lastWindow, usedWindows, vector(result), covariance);
  }

  /**
   * What turns the filter's standard deviations into realistic ones. It is doubled at first, while
   * the variance has not been learnt.
   */
  private double sigmaFactor() {
    double excessBreaks = Math.max(0, (double) breaks / observations - USUAL_BREAK_SHARE);
    return (SIGMA_FACTOR + SIGMA_FACTOR_PER_BREAK_SHARE * excessBreaks)
        * (1 + (double) FEWEST_DOUBLE_DIFFERENCES / doubleDifferences);
  }

  /**
   * An error of 1 m in the position of the whole baseline bends it by up to 15 mm over 300 km, and
   * the phases give that position only to about a metre. So the stated positions are used, but only
   * where they confirm each other.
   */
  private void holdToStatedPositions(
      KalmanState result, @Nullable Vector3 statedA, @Nullable Vector3 statedB) {
    if (statedA == null || statedB == null) {
      return;
    }
    Vector3 misclosure = statedB.minus(statedA).minus(vector(result));
    if (misclosure.length() < CONFIRMING_METERS) {
      Vector3 correction = statedA.plus(misclosure.times(0.5)).minus(a.origin());
      double variance =
          CONFIRMED_SIGMA_METERS * CONFIRMED_SIGMA_METERS + misclosure.dot(misclosure);
      result.observe(POSITION, correction.x(), variance);
      result.observe(POSITION + 1, correction.y(), variance);
      result.observe(POSITION + 2, correction.z(), variance);
    }
  }

  private Vector3 vector(KalmanState estimate) {
    return b.origin()
        .minus(a.origin())
        .plus(
            new Vector3(
                estimate.value(VECTOR), estimate.value(VECTOR + 1), estimate.value(VECTOR + 2)));
  }

  private static SingleDifference.End end(PhaseSnapshot snapshot, LocalFrame frame) {
    Vector3 modelled = Objects.requireNonNull(snapshot.setup().approximate());
    return new SingleDifference.End(snapshot, frame.up(), frame.origin().minus(modelled));
  }

  private void predict(double hours) {
    double delayVariance = DELAY_WALK_METERS * DELAY_WALK_METERS * hours;
    state.addVariance(DELAY, delayVariance);
    state.addVariance(DELAY_DIFFERENCE, 2 * delayVariance * weatherIndependence());
    double orbitWalkMeters = AMBIGUITY_WALK_PER_METER * lengthMeters();
    for (int i = 0; i < ambiguities.size(); i++) {
      GnssSystem system = ambiguities.get(i).satellite.system();
      boolean good = system == GnssSystem.GPS || system == GnssSystem.GALILEO;
      double orbit = orbitWalkMeters * (good ? 1 : POOR_ORBIT_FACTOR);
      state.addVariance(
          PARAMETERS + i,
          (varianceFactor * AMBIGUITY_WALK_METERS * AMBIGUITY_WALK_METERS + orbit * orbit) * hours);
    }
  }

  private void learnVariance(DoubleDifferences update) {
    int count = update.redundancy();
    if (count > 0) {
      double share = count / (count + VARIANCE_MEMORY);
      varianceFactor =
          Math.max(
              LEAST_VARIANCE_FACTOR,
              varianceFactor * (1 + share * (update.chiSquare() / count - 1)));
      doubleDifferences += count;
      usedWindows++;
    }
  }

  private void dropEndedArcs(List<SingleDifference> differences, long window) {
    boolean[] ended = new boolean[ambiguities.size()];
    for (int i = 0; i < ended.length; i++) {
      ended[i] = ambiguities.get(i).usedWindow < window - KEPT_WINDOWS;
    }
    for (SingleDifference difference : differences) {
      int i = indexOf(difference.satellite()) - PARAMETERS;
      if (i >= 0 && !ambiguities.get(i).isContinuedBy(difference, window)) {
        ended[i] = true;
      }
    }
    drop(ended);
  }

  private void drop(boolean[] ended) {
    int[] kept = new int[state.size()];
    int count = 0;
    List<Ambiguity> remaining = new ArrayList<>();
    for (int index = 0; index < kept.length; index++) {
      if (index < PARAMETERS) {
        kept[count++] = index;
      } else if (!ended[index - PARAMETERS]) {
        kept[count++] = index;
        remaining.add(ambiguities.get(index - PARAMETERS));
      }
    }
    if (count < kept.length) {
      state.keep(Arrays.copyOf(kept, count));
      ambiguities = remaining;
    }
  }

  /**
   * Gives each new arc the ambiguity that fits its first observation. The receivers' clocks are
   * taken from a satellite of the same system that is in use. If there is none, the system starts
   * afresh with its clock at zero.
   */
  private void startArcs(
      List<SingleDifference> starting, List<SingleDifference> used, long window) {
    for (SingleDifference difference : starting) {
      GnssSystem system = difference.satellite().system();
      SingleDifference reference = bestOf(system, used);
      boolean[] ended = new boolean[ambiguities.size()];
      for (int i = 0; i < ended.length; i++) {
        Satellite satellite = ambiguities.get(i).satellite;
        ended[i] =
            reference == null ? satellite.system() == system : satellite == difference.satellite();
      }
      drop(ended);
      double[] h = new double[state.size()];
      double meters = difference.meters();
      double variance = difference.variance();
      for (int i = 0; i < PARAMETERS; i++) {
        h[i] = (reference == null ? 0 : reference.partials()[i]) - difference.partials()[i];
      }
      if (reference == null) {
        used.add(difference);
      } else {
        h[indexOf(reference.satellite())] = 1;
        meters -= reference.meters();
        variance += reference.variance();
      }
      state.append(h, meters, varianceFactor * variance);
      ambiguities.add(new Ambiguity(difference.satellite(), difference.bands(), window, false));
    }
  }

  private static @Nullable SingleDifference bestOf(
      GnssSystem system, List<SingleDifference> differences) {
    SingleDifference best = null;
    for (SingleDifference difference : differences) {
      if (difference.satellite().system() == system
          && (best == null || difference.variance() < best.variance())) {
        best = difference;
      }
    }
    return best;
  }

  /** The index of the satellite's ambiguity in the state, or -1. */
  private int indexOf(Satellite satellite) {
    for (int i = 0; i < ambiguities.size(); i++) {
      if (ambiguities.get(i).satellite == satellite) {
        return PARAMETERS + i;
      }
    }
    return -1;
  }

  private double lengthMeters() {
    return b.origin().minus(a.origin()).length();
  }

  /** From 0 for two antennas on one roof to 1 for stations far apart. */
  private double weatherIndependence() {
    return Math.min(1, lengthMeters() / WEATHER_METERS);
  }

  @Override
  public void transfer(State stored) {
    a = new LocalFrame(stored.of(a.origin()));
    b = new LocalFrame(stored.of(b.origin()));
    state.transfer(stored);
    ambiguities = stored.list(ambiguities, Ambiguity.BLANK, Ambiguity::transfer);
    firstWindow = stored.of(firstWindow);
    lastWindow = stored.of(lastWindow);
    usedWindows = stored.of(usedWindows);
    doubleDifferences = stored.of(doubleDifferences);
    observations = stored.of(observations);
    breaks = stored.of(breaks);
    varianceFactor = stored.of(varianceFactor);
  }
}
