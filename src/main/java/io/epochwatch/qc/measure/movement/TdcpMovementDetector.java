package io.epochwatch.qc.measure.movement;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.result.Movement;
import io.epochwatch.qc.measure.result.RangeChanges;
import io.epochwatch.qc.state.State;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Detects and measures movements of a station's antenna from time-differenced carrier phase (TDCP),
 * whether they take one epoch or several minutes. The slip detector passes it each satellite's
 * observed minus modelled range change. These are summed over five {@link SlidingWindow}s:
 *
 * <pre>Σ residuals − drift · time = clock − lineOfSight · displacement + error</pre>
 *
 * Each satellite's drift is learnt while the antenna is still. A displacement that fits these
 * summed residuals is a {@link MovementCandidate}. It is confirmed if its log-likelihood ratio
 * against a fixed antenna passes a threshold and it is larger than the atmosphere can imitate. An
 * {@link OngoingMovement} then accumulates it until the antenna is still again.
 */
public final class TdcpMovementDetector implements State.Part {

  /** Two more than the four unknowns, so that an outlier can be detected and identified. */
  public static final int FEWEST_SATELLITES = 6;

  /**
   * Below this elevation, troposphere and multipath change too fast for their drift to be learnt.
   */
  private static final double MASK_DEGREES = 7;

  /** Faster epochs are summed into ticks of one second. The margin allows for uneven time tags. */
  private static final double TICK_SECONDS = 0.95;

  /** A window contains a gap if it lasts longer than its nominal length by this factor. */
  private static final double GAP_STRETCH = 1.2;

  /** A window must be this long for its drift to be precise enough to measure a whole movement. */
  private static final double STEADY_DRIFT_SECONDS = 60;

  /** The detector restarts after a movement this long, since drifts are not updated during one. */
  private static final double LONGEST_MOVEMENT_SECONDS = 1200;

  /**
   * The slip detector's size of a step is rejected if a window's lies this far from it. At three
   * sigmas, the window's estimate would win just when noise has made it worst.
   */
  private static final double BLUNDER_SIGMAS = 5;

  private final SlidingWindow[] windows = new SlidingWindow[SlidingWindow.COUNT];
  private final RangeSumTable sums = new RangeSumTable();
  private int tickEpochs;
  private double tickSeconds;
  private double usualTickSeconds;
  private @Nullable OngoingMovement ongoing;

  /** A movement that has ended and has not yet been returned by {@link #take}. */
  private @Nullable OngoingMovement ended;

  /** The slip detector's estimate of this epoch's displacement. It is not stored in snapshots. */
  private Enu fittedStep = Enu.ZERO;

  public TdcpMovementDetector() {
    Arrays.setAll(windows, SlidingWindow::new);
  }

  /**
   * Takes an epoch's changes of range.
   *
   * @param fitted the movement that the slip detector took out of this epoch, or zero
   * @param seconds since the epoch before
   * @param usualSeconds the station's interval
   */
  public void add(
      Epoch epoch,
      Sky sky,
      RangeChanges changes,
      Vector3 fitted,
      double seconds,
      double usualSeconds,
      List<Finding> findings) {
    LocalFrame horizon = sky.horizon();
    // Until May 2000 the clocks of GPS were dithered by decimetres a second.
    if (horizon == null || Orbits.isDithered(GnssSystem.GPS, epoch.time())) {
      return;
    }
    if (changes.count() == 0 && epoch.satelliteCount() >= FEWEST_SATELLITES && !sums.isEmpty()) {
      // When all phases break at once, the data may be another receiver's. Its ranges drift
      // differently, by 0.15 mm/s for each metre between the antennas, which looks like a movement.
      restart(findings);
      return;
    }
    fittedStep = fitted.equals(Vector3.ZERO) ? Enu.ZERO : horizon.toEnu(fitted);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (!Double.isNaN(changes.meters(slot)) && sky.elevationDegrees(slot) >= MASK_DEGREES) {
        sums.add(epoch.satellite(slot), slot, changes.meters(slot), changes.isSingleBand(slot));
      }
    }
    endEpoch(
        epoch.time(),
        seconds,
        usualSeconds,
        slot -> horizon.toEnu(sky.lineOfSight(slot)),
        findings);
  }

  /** Returns the movement under way, or null. One that has just ended is returned once more. */
  public @Nullable Movement take() {
    OngoingMovement over = ended;
    ended = null;
    if (over != null) {
      return over.soFar(true);
    }
    return ongoing == null ? null : ongoing.soFar(false);
  }

  /**
   * Ends any movement and forgets all drifts, because the data has stopped or they no longer apply.
   */
  public void restart(List<Finding> findings) {
    end(findings);
    sums.forget();
    tickEpochs = 0;
    tickSeconds = 0;
    clearSums();
  }

  private void endEpoch(
      GpsTime time,
      double seconds,
      double usualSeconds,
      IntFunction<Enu> directions,
      List<Finding> findings) {
    tickEpochs++;
    tickSeconds += seconds;
    if (tickSeconds < TICK_SECONDS) {
      return;
    }
    double usual = usualSeconds * Math.ceil(TICK_SECONDS / usualSeconds);
    if (!(usual < GAP_STRETCH * usualTickSeconds && usualTickSeconds < GAP_STRETCH * usual)) {
      usualTickSeconds = usual;
      restart(findings);
      return;
    }
    sums.endTick(tickEpochs);
    if (ongoing != null) {
      ongoing.tick(tickSeconds);
    }
    for (SlidingWindow window : windows) {
      window.advance(tickSeconds);
    }
    for (SlidingWindow window : windows) {
      if (window.isUsed(usual) && window.isFull() && testWindow(window, time, directions)) {
        break;
      }
    }
    tickEpochs = 0;
    tickSeconds = 0;
    if (ongoing != null && ongoing.movingSeconds() > LONGEST_MOVEMENT_SECONDS) {
      restart(findings);
    } else if (ongoing != null
        && ongoing.stillTicks >= SlidingWindow.ticksOf(nextLonger(ongoing.longestWindow).index)) {
      // The movement ends only when the next longer window shows none either, as it may have
      // slowed.
      SlidingWindow longer = nextLonger(ongoing.longestWindow);
      DisplacementFit rest =
          DisplacementFit.best(sums.sinceCleared(ongoing.stillSeconds, longer), directions, false);
      if (rest != null && rest.differsFrom(Enu.ZERO)) {
        ongoing.addRest(rest);
      }
      end(findings);
    }
  }

  /** The next longer window in use, or the same window if there is none. */
  private SlidingWindow nextLonger(int index) {
    int next = index + 1;
    return windows[
        next < SlidingWindow.COUNT && windows[next].isUsed(usualTickSeconds) ? next : index];
  }

  /**
   * Tests one window, and returns whether it shows a movement. If so, all sums have been cleared.
   */
  private boolean testWindow(SlidingWindow window, GpsTime time, IntFunction<Enu> directions) {
    WeightedRangeSums ranges = sums.over(window, stretch(window));
    double clockMeters = ranges.clockMeters(0);
    MovementCandidate candidate =
        MovementCandidate.find(ranges, clockMeters, window.seconds(), directions);
    boolean moved = ongoing == null ? window.confirms(candidate) : candidate != null;
    if (moved && candidate != null) {
      addPiece(candidate.fit(), window, time, directions);
      return true;
    }
    boolean learns = ongoing == null && stretch(window) < GAP_STRETCH;
    if (learns && candidate == null) {
      sums.learnVariance(window, clockMeters);
    }
    sums.slide(window, learns);
    window.slide();
    return false;
  }

  private boolean isSteady(SlidingWindow window) {
    return SlidingWindow.ticksOf(window.index) * usualTickSeconds >= STEADY_DRIFT_SECONDS;
  }

  private double stretch(SlidingWindow window) {
    return Math.max(1, window.seconds() / (SlidingWindow.ticksOf(window.index) * usualTickSeconds));
  }

  private void addPiece(
      DisplacementFit fit, SlidingWindow window, GpsTime time, IntFunction<Enu> directions) {
    if (ongoing == null) {
      ongoing = begin(fit, window, time, directions);
    } else {
      // The piece covers all the time since the last one, so that no part of the movement is lost.
      WeightedRangeSums since = sums.sinceCleared(ongoing.stillSeconds, window);
      DisplacementFit piece = DisplacementFit.best(since, directions, fit.hasHeight());
      DisplacementFit best = piece == null ? fit : piece;
      ongoing.add(best.offset(), best.offsetVariance(), window, ongoing.stillSeconds);
    }
    clearSums();
  }

  /**
   * Starts a movement. One that accelerates began before it was confirmed, so a longer window is
   * used for its first piece if that shows a significantly different displacement.
   */
  private OngoingMovement begin(
      DisplacementFit confirmed, SlidingWindow window, GpsTime time, IntFunction<Enu> directions) {
    SlidingWindow from = window;
    DisplacementFit best = confirmed;
    for (SlidingWindow longer : windows) {
      if (longer.index <= window.index
          || (isSteady(longer) && longer.index > nextLonger(window.index).index)) {
        continue;
      }
      WeightedRangeSums ranges = sums.over(longer, stretch(longer));
      DisplacementFit whole = DisplacementFit.best(ranges, directions, confirmed.hasHeight());
      if (whole != null && whole.differsFrom(best.offset())) {
        from = longer;
        best = whole;
      }
    }
    GpsTime start = from.hasHalves() ? time.plusSeconds(usualTickSeconds - from.seconds()) : time;
    OngoingMovement begun = new OngoingMovement(start, confirmed.agreeing());
    // The slip detector's estimate uses every signal, and sizes a sudden step three times better.
    boolean useFittedStep =
        !from.hasHalves()
            && fittedStep.length() > 0
            && best.offset().minus(fittedStep).length()
                <= BLUNDER_SIGMAS * Math.sqrt(best.offsetVariance());
    begun.add(
        useFittedStep ? fittedStep : best.offset(), best.offsetVariance(), from, from.seconds());
    for (SlidingWindow steadier : windows) {
      sums.shareDrift(steadier);
      if (steadier.index >= from.index && isSteady(steadier)) {
        break;
      }
    }
    return begun;
  }

  private void clearSums() {
    sums.clear();
    for (SlidingWindow window : windows) {
      window.clear();
    }
  }

  private void end(List<Finding> findings) {
    if (ongoing != null) {
      Displacement displacement = ongoing.displacement();
      if (displacement != null) {
        findings.add(displacement);
      }
      ended = ongoing;
      ongoing = null;
    }
  }

  @Override
  public void transfer(State state) {
    for (SlidingWindow window : windows) {
      window.transfer(state);
    }
    sums.transfer(state);
    tickEpochs = state.of(tickEpochs);
    tickSeconds = state.of(tickSeconds);
    usualTickSeconds = state.of(usualTickSeconds);
    ongoing = transfer(state, ongoing);
    ended = transfer(state, ended);
  }

  private static @Nullable OngoingMovement transfer(
      State state, @Nullable OngoingMovement ongoing) {
    if (!state.of(ongoing != null)) {
      return null;
    }
    OngoingMovement part = ongoing == null ? new OngoingMovement(new GpsTime(0), 0) : ongoing;
    part.transfer(state);
    return part;
  }
}
