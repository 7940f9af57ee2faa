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
 * Finds and measures movements of the antenna, whether they take an epoch or minutes. Each
 * satellite's changes of range are summed over several {@link SlidingWindow}s, less the drift that
 * they had before. Sums that look like a movement are a {@link MovementCandidate}. A strong one
 * proves it, and an {@link OngoingMovement} follows it until the antenna stands again.
 */
public final class TdcpMovementDetector implements State.Part {
  /** Two more than the unknowns, to notice an outlier and name it. */
  public static final int FEWEST_SATELLITES = 6;

  /** Below it, the troposphere and reflections change faster than they can be learnt. */
  private static final double MASK_DEGREES = 7;

  /** Faster epochs are added up to this, less a margin for uneven time tags. */
  private static final double TICK_SECONDS = 0.95;

  /** A span that is so much longer than its ticks should make it holds a gap. */
  private static final double GAP_STRETCH = 1.2;

  /** A drift that is good enough to measure a whole movement by comes from a span this long. */
  private static final double STEADY_DRIFT_SECONDS = 60;

  /** No drift is learnt during a movement, and after this long the old one is stale. */
  private static final double LONGEST_MOVEMENT_SECONDS = 1200;

  private final SlidingWindow[] spans = new SlidingWindow[SlidingWindow.COUNT];
  private final RangeSumTable sums = new RangeSumTable();
  private int tickEpochs;
  private double tickSeconds;
  private double usualTickSeconds;
  private @Nullable OngoingMovement excursion;

  /** An excursion that has ended, until the next epoch tells of it. */
  private @Nullable OngoingMovement ended;

  /** Of the epoch at hand, and so no part of the state. */
  private Enu fittedStep = Enu.ZERO;

  public TdcpMovementDetector() {
    Arrays.setAll(spans, SlidingWindow::new);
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

  /** The movement under way, or the one that has just ended, which is given only once. */
  public @Nullable Movement take() {
    OngoingMovement over = ended;
    ended = null;
    if (over != null) {
      return over.soFar(true);
    }
    return excursion == null ? null : excursion.soFar(false);
  }

  /** The data has stopped, or the drifts no longer hold: ends a movement and forgets them. */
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
    if (excursion != null) {
      excursion.tick(tickSeconds);
    }
    for (SlidingWindow span : spans) {
      span.advance(tickSeconds);
    }
    for (SlidingWindow span : spans) {
      if (span.isUsed(usual) && span.isFull() && judge(span, time, directions)) {
        break;
      }
    }
    tickEpochs = 0;
    tickSeconds = 0;
    if (excursion != null && excursion.movingSeconds() > LONGEST_MOVEMENT_SECONDS) {
      restart(findings);
    } else if (excursion != null
        && excursion.stillTicks >= SlidingWindow.ticksOf(nextLonger(excursion.longestSpan).index)) {
      // A movement may slow down, so the next longer span has had to see the antenna stand too.
      SlidingWindow longer = nextLonger(excursion.longestSpan);
      DisplacementFit rest =
          DisplacementFit.best(
              sums.sinceCleared(excursion.stillSeconds, longer), directions, false);
      if (rest != null && rest.differsFrom(Enu.ZERO)) {
        excursion.addRest(rest);
      }
      end(findings);
    }
  }

  /** The same span if there is no longer one. */
  private SlidingWindow nextLonger(int index) {
    int next = index + 1;
    return spans[next < SlidingWindow.COUNT && spans[next].isUsed(usualTickSeconds) ? next : index];
  }

  /** Returns whether the span shows a movement. All sums have then begun again. */
  private boolean judge(SlidingWindow span, GpsTime time, IntFunction<Enu> directions) {
    WeightedRangeSums ranges = sums.over(span, stretch(span));
    double clockMeters = ranges.clockMeters(0);
    MovementCandidate sign = MovementCandidate.in(ranges, clockMeters, span.seconds(), directions);
    boolean moved = excursion == null ? span.isProof(sign) : sign != null;
    if (moved && sign != null) {
      follow(sign.fit(), span, time, directions);
      return true;
    }
    boolean learns = excursion == null && stretch(span) < GAP_STRETCH;
    if (learns && sign == null) {
      sums.learnScatter(span, clockMeters);
    }
    sums.slide(span, learns);
    span.slide();
    return false;
  }

  private boolean isSteady(SlidingWindow span) {
    return SlidingWindow.ticksOf(span.index) * usualTickSeconds >= STEADY_DRIFT_SECONDS;
  }

  private double stretch(SlidingWindow span) {
    return Math.max(1, span.seconds() / (SlidingWindow.ticksOf(span.index) * usualTickSeconds));
  }

  private void follow(
      DisplacementFit fit, SlidingWindow span, GpsTime time, IntFunction<Enu> directions) {
    if (excursion == null) {
      excursion = begin(fit, span, time, directions);
    } else {
      // The piece reaches back further than the span, so that nothing between two is lost.
      WeightedRangeSums since = sums.sinceCleared(excursion.stillSeconds, span);
      DisplacementFit piece = DisplacementFit.best(since, directions, fit.hasHeight());
      DisplacementFit best = piece == null ? fit : piece;
      excursion.add(best.offset(), best.offsetVariance(), span, excursion.stillSeconds);
    }
    clearSums();
  }

  /** A movement that gathers speed began before it was proved. Longer spans show that. */
  private OngoingMovement begin(
      DisplacementFit proved, SlidingWindow span, GpsTime time, IntFunction<Enu> directions) {
    SlidingWindow from = span;
    DisplacementFit best = proved;
    for (SlidingWindow longer : spans) {
      if (longer.index <= span.index
          || (isSteady(longer) && longer.index > nextLonger(span.index).index)) {
        continue;
      }
      WeightedRangeSums ranges = sums.over(longer, stretch(longer));
      DisplacementFit whole = DisplacementFit.best(ranges, directions, proved.hasHeight());
      if (whole != null && whole.differsFrom(best.offset())) {
        from = longer;
        best = whole;
      }
    }
    GpsTime start = from.hasHalves() ? time.plusSeconds(usualTickSeconds - from.seconds()) : time;
    OngoingMovement begun = new OngoingMovement(start, proved.agreeing());
    // The detector's fit proves nothing, but has every signal and sizes a step three times better.
    boolean sharper = !from.hasHalves() && fittedStep.length() > 0 && !best.differsFrom(fittedStep);
    begun.add(sharper ? fittedStep : best.offset(), best.offsetVariance(), from, from.seconds());
    for (SlidingWindow steadier : spans) {
      sums.shareDrift(steadier);
      if (steadier.index >= from.index && isSteady(steadier)) {
        break;
      }
    }
    return begun;
  }

  private void clearSums() {
    sums.clear();
    for (SlidingWindow span : spans) {
      span.clear();
    }
  }

  private void end(List<Finding> findings) {
    if (excursion != null) {
      Displacement displacement = excursion.displacement();
      if (displacement != null) {
        findings.add(displacement);
      }
      ended = excursion;
      excursion = null;
    }
  }

  @Override
  public void transfer(State state) {
    for (SlidingWindow span : spans) {
      span.transfer(state);
    }
    sums.transfer(state);
    tickEpochs = state.of(tickEpochs);
    tickSeconds = state.of(tickSeconds);
    usualTickSeconds = state.of(usualTickSeconds);
    excursion = transfer(state, excursion);
    ended = transfer(state, ended);
  }

  private static @Nullable OngoingMovement transfer(
      State state, @Nullable OngoingMovement excursion) {
    if (!state.of(excursion != null)) {
      return null;
    }
    OngoingMovement part = excursion == null ? new OngoingMovement(new GpsTime(0), 0) : excursion;
    part.transfer(state);
    return part;
  }
}
