package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Finding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The slip detector's result for one epoch. For each row (one signal of one satellite) it says
 * whether the phase continues its arc, and gives the phase with all known slips and clock jumps
 * removed. It also carries the events that were found. Only the slip detector modifies it, before
 * returning it.
 */
public final class Continuity {
  private static final byte CONTINUES = 1;
  private static final byte STARTS_ARC = 2;
  private static final byte PENDING = 3;

  /** Closer bands, such as E5a and E5b, would multiply the phase noise many times. */
  private static final double WIDE_SPACING_HZ = 200e6;

  /** Two signals of a satellite whose phases together give the ionosphere. */
  public record Pair(Signal first, Signal second) {}

  private final Epoch epoch;
  private final double codeJumpsMeters;
  private final ClockStep clockStep;
  private final int instantShiftMilliseconds;
  private final double[] phaseCycles;
  private final byte[] states;
  private final RangeChanges rangeChanges;
  private @Nullable Movement movement;
  private boolean ionosphereSurges;
  private List<Finding> findings = List.of();

  public Continuity(Epoch epoch, double codeJumpsMeters, ClockStep clockStep, int instantShift) {
    this.clockStep = clockStep;
    this.instantShiftMilliseconds = instantShift;
    this.epoch = epoch;
    this.codeJumpsMeters = codeJumpsMeters;
    this.phaseCycles = new double[epoch.rowCount()];
    this.states = new byte[epoch.rowCount()];
    this.rangeChanges = new RangeChanges(epoch.satelliteCount());
  }

  /** Slips, clock jumps and displacements, oldest first. Slips are one epoch old at most. */
  public List<Finding> findings() {
    return findings;
  }

  /** Whether the phase can be used: it exists, has no half-cycle flag and has no pending jump. */
  public boolean usable(int row) {
    return states[row] == CONTINUES || states[row] == STARTS_ARC;
  }

  /** Whether the phase may have jumped, which will be decided at the next epoch. */
  public boolean isPending(int row) {
    return states[row] == PENDING;
  }

  /**
   * Whether this usable phase has an unknown offset from the signal's previous one. That is so
   * after a rise, a long absence or a slip of unknown size.
   */
  public boolean startsArc(int row) {
    return states[row] == STARTS_ARC;
  }

  /** The phase less all sized slips and clock jumps so far; NaN unless it is usable. */
  public double phaseCycles(int row) {
    return usable(row) ? phaseCycles[row] : Double.NaN;
  }

  /**
   * The satellite's first two usable phases that are over 200 MHz apart, in signal order; or null.
   */
  public @Nullable Pair widePair(int slot) {
    int channel = epoch.channel(slot);
    for (int one = epoch.firstRow(slot); one < epoch.endRow(slot); one++) {
      for (int other = one + 1; other < epoch.endRow(slot); other++) {
        double spacingHz =
            epoch.signal(one).frequencyHz(channel) - epoch.signal(other).frequencyHz(channel);
        if (Math.abs(spacingHz) > WIDE_SPACING_HZ && usable(one) && usable(other)) {
          return new Pair(epoch.signal(one), epoch.signal(other));
        }
      }
    }
    return null;
  }

  /** The code less all clock jumps so far. */
  public double codeMeters(int row) {
    return epoch.codeMeters(row) - codeJumpsMeters;
  }

  /** Each satellite's observed minus modelled range change since the previous epoch. */
  public RangeChanges rangeChanges() {
    return rangeChanges;
  }

  /** The antenna's movement that is under way or has just ended, if any. */
  public @Nullable Movement movement() {
    return movement;
  }

  public void movement(@Nullable Movement found) {
    movement = found;
  }

  /**
   * Whether the ionosphere has just become far more active than the slip detector expects, so that
   * it may take that activity for slips. It is tested only at epochs that decide about a slip.
   */
  public boolean ionosphereSurges() {
    return ionosphereSurges;
  }

  public void markIonosphereSurge() {
    ionosphereSurges = true;
  }

  /** The clock jump at this epoch, if any. */
  public ClockStep clockStep() {
    return clockStep;
  }

  /** By how much the clock jump shifted the instant of measurement against the time tags. */
  public int instantShiftMilliseconds() {
    return instantShiftMilliseconds;
  }

  public void accept(int row, double repairedCycles, boolean newArc) {
    phaseCycles[row] = repairedCycles;
    states[row] = newArc ? STARTS_ARC : CONTINUES;
  }

  public void markPending(int row) {
    states[row] = PENDING;
  }

  public void report(List<Finding> found) {
    findings = List.copyOf(found);
  }
}
