package io.epochwatch.qc.movement;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Horizon;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.qc.checked.Movement;
import io.epochwatch.qc.checked.RangeChanges;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.geometry.Sky;
import io.epochwatch.qc.state.State;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds and measures movements of the antenna, whether they take an epoch or minutes. Each
 * satellite's changes of range are summed over several {@link SlidingSpan}s, less the drift that
 * they had before. Sums that look like a movement are a {@link MovementSign}. A strong one proves
 * it, and an {@link Excursion} follows it until the antenna stands again.
 */
public final class MovementWatch implements State.Part {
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

  private final SlidingSpan[] spans = new SlidingSpan[SlidingSpan.COUNT];
  private final SkySums sums = new SkySums();
  private int tickEpochs;
  private double tickSeconds;
  private double usualTickSeconds;
  private @Nullable Excursion excursion;

  /** An excursion that has ended, until the next epoch tells of it. */
  private @Nullable Excursion ended;

  /** Of the epoch at hand, and so no part of the state. */
  private Enu fittedStep = Enu.ZERO;

  public MovementWatch() {
    Arrays.setAll(spans, SlidingSpan::new);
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
    Horizon horizon = sky.horizon();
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
    Excursion over = ended;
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
    for (SlidingSpan span : spans) {
      span.advance(tickSeconds);
    }
    for (SlidingSpan span : spans) {
      if (span.isUsed(usual) && span.isFull() && judge(span, time, directions)) {
        break;
      }
    }
    tickEpochs = 0;
    tickSeconds = 0;
    if (excursion != null && excursion.movingSeconds() > LONGEST_MOVEMENT_SECONDS) {
      restart(findings);
    } else if (excursion != null
        && excursion.stillTicks >= SlidingSpan.ticksOf(nextLonger(excursion.longestSpan).index)) {
      // A movement may slow down, so the next longer span has had to see the antenna stand too.
      SlidingSpan longer = nextLonger(excursion.longestSpan);
      OffsetFit rest =
          OffsetFit.best(sums.sinceCleared(excursion.stillSeconds, longer), directions, false);
      if (rest != null && rest.differsFrom(Enu.ZERO)) {
        excursion.addRest(rest);
      }
      end(findings);
    }
  }

  /** The same span if there is no longer one. */
  private SlidingSpan nextLonger(int index) {
    int next = index + 1;
    return spans[next < SlidingSpan.COUNT && spans[next].isUsed(usualTickSeconds) ? next : index];
  }

  /** Returns whether the span shows a movement. All sums have then begun again. */
  private boolean judge(SlidingSpan span, GpsTime time, IntFunction<Enu> directions) {
    Ranges ranges = sums.over(span, stretch(span));
    double clockMeters = ranges.clockMeters(0);
    MovementSign sign = MovementSign.in(ranges, clockMeters, span.seconds(), directions);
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

  private boolean isSteady(SlidingSpan span) {
    return SlidingSpan.ticksOf(span.index) * usualTickSeconds >= STEADY_DRIFT_SECONDS;
  }

  private double stretch(SlidingSpan span) {
    return Math.max(1, span.seconds() / (SlidingSpan.ticksOf(span.index) * usualTickSeconds));
  }

  private void follow(OffsetFit fit, SlidingSpan span, GpsTime time, IntFunction<Enu> directions) {
    if (excursion == null) {
      excursion = begin(fit, span, time, directions);
    } else {
      // The piece reaches back further than the span, so that nothing between two is lost.
      Ranges since = sums.sinceCleared(excursion.stillSeconds, span);
      OffsetFit piece = OffsetFit.best(since, directions, fit.hasHeight());
      OffsetFit best = piece == null ? fit : piece;
      excursion.add(best.offset(), best.offsetVariance(), span, excursion.stillSeconds);
    }
    clearSums();
  }

  /** A movement that gathers speed began before it was proved. Longer spans show that. */
  private Excursion begin(
      OffsetFit proved, SlidingSpan span, GpsTime time, IntFunction<Enu> directions) {
    SlidingSpan from = span;
    OffsetFit best = proved;
    for (SlidingSpan longer : spans) {
      if (longer.index <= span.index
          || (isSteady(longer) && longer.index > nextLonger(span.index).index)) {
        continue;
      }
      Ranges ranges = sums.over(longer, stretch(longer));
      OffsetFit whole = OffsetFit.best(ranges, directions, proved.hasHeight());
      if (whole != null && whole.differsFrom(best.offset())) {
        from = longer;
        best = whole;
      }
    }
    GpsTime start = from.hasHalves() ? time.plusSeconds(usualTickSeconds - from.seconds()) : time;
    Excursion begun = new Excursion(start, proved.agreeing());
    // The detector's fit proves nothing, but has every signal and sizes a step three times better.
    boolean sharper = !from.hasHalves() && fittedStep.length() > 0 && !best.differsFrom(fittedStep);
    begun.add(sharper ? fittedStep : best.offset(), best.offsetVariance(), from, from.seconds());
    for (SlidingSpan steadier : spans) {
      sums.shareDrift(steadier);
      if (steadier.index >= from.index && isSteady(steadier)) {
        break;
      }
    }
    return begun;
  }

  private void clearSums() {
    sums.clear();
    for (SlidingSpan span : spans) {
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
    for (SlidingSpan span : spans) {
      span.transfer(state);
    }
    sums.transfer(state);
    tickEpochs = state.of(tickEpochs);
    tickSeconds = state.of(tickSeconds);
    usualTickSeconds = state.of(usualTickSeconds);
    excursion = transfer(state, excursion);
    ended = transfer(state, ended);
  }

  private static @Nullable Excursion transfer(State state, @Nullable Excursion excursion) {
    if (!state.of(excursion != null)) {
      return null;
    }
    Excursion part = excursion == null ? new Excursion(new GpsTime(0), 0) : excursion;
    part.transfer(state);
    return part;
  }
}
