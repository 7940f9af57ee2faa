package io.epochwatch.qc.tally;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.CheckedEpoch;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import java.util.List;

/** One system's counts over a period. */
public final class SystemTally extends Counts<SystemTally.Count> {
  /** The names in brackets are those of Anubis's columns. */
  public enum Count {
    /** With any satellite of the system (HavEp). */
    EPOCHS,
    /** With four satellites that have two bands of code, and four of phase (UseEp). */
    USABLE_EPOCHS,
    /** (xCoEp) */
    FEW_CODE_EPOCHS,
    /** (xPhEp) */
    FEW_PHASE_EPOCHS,
    /** Observations with code on fewer than two bands (xCoSv). */
    SINGLE_BAND_CODES,
    /** Observations with phase on fewer than two bands (xPhSv). */
    SINGLE_BAND_PHASES,
    /** Satellite-epochs. */
    OBSERVATIONS,
    /** Slip events: one for a satellite and epoch, however many signals slipped. */
    SLIPS,
    FLAGGED_SLIPS,
    DETECTED_SLIPS,
    /** Observations that are not known to be below the mask. */
    OBSERVATIONS_ABOVE_MASK,
    /** Slip events that are not known to be below the mask. */
    SLIPS_ABOVE_MASK
  }

  private static final int COUNTS = Count.values().length;
  private static final int SATELLITES_FOR_A_FIX = 4;

  private final SignalMap<SignalTally> signals = new SignalMap<>(SignalTally::new);

  SystemTally() {
    super(COUNTS);
  }

  /** In signal order. */
  public List<Signal> signals() {
    return signals.signals();
  }

  public SignalTally signal(Signal signal) {
    return signals.get(signal);
  }

  /** The sum over the system's signals. */
  public SignalTally allSignals() {
    SignalTally sum = new SignalTally();
    for (int position = 0; position < signals.size(); position++) {
      sum.addAll(signals.valueAt(position));
    }
    return sum;
  }

  /** The signal with most phases, the first on a tie, which stands for the system in totals. */
  public SignalTally leadSignal() {
    SignalTally lead = signals.size() == 0 ? new SignalTally() : signals.valueAt(0);
    for (int position = 1; position < signals.size(); position++) {
      SignalTally other = signals.valueAt(position);
      if (other.count(SignalTally.Count.PHASES) > lead.count(SignalTally.Count.PHASES)) {
        lead = other;
      }
    }
    return lead;
  }

  /** The mean over a band's codes of their long-window means; NaN if there is none. */
  public double bandMultipathMeters(int band) {
    Mean mean = new Mean();
    for (int position = 0; position < signals.size(); position++) {
      if (signals.signalAt(position).band() == band) {
        mean.add(signals.valueAt(position).longMultipathMeters().value());
      }
    }
    return mean.value();
  }

  /** Adds the system's satellites at one epoch, which hold the slots from first to before end. */
  void addEpoch(CheckedEpoch checked, int firstSlot, int endSlot, double maskDegrees) {
    Epoch epoch = checked.epoch();
    int dualCodes = 0;
    int dualPhases = 0;
    for (int slot = firstSlot; slot < endSlot; slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        signals.get(epoch.signal(row)).addRow(checked, slot, row, maskDegrees);
      }
      dualCodes += checked.codeBands(slot) >= 2 ? 1 : 0;
      dualPhases += checked.phaseBands(slot) >= 2 ? 1 : 0;
      addIf(Count.OBSERVATIONS_ABOVE_MASK, !(checked.judgedElevationDegrees(slot) < maskDegrees));
    }
    int satellites = endSlot - firstSlot;
    GnssSystem system = epoch.satellite(firstSlot).system();
    boolean augments = system == GnssSystem.QZSS || system == GnssSystem.SBAS;
    boolean fewCodes = !augments && dualCodes < SATELLITES_FOR_A_FIX;
    boolean fewPhases = !augments && dualPhases < SATELLITES_FOR_A_FIX;
    add(Count.EPOCHS, 1);
    addIf(Count.USABLE_EPOCHS, !fewCodes && !fewPhases);
    addIf(Count.FEW_CODE_EPOCHS, fewCodes);
    addIf(Count.FEW_PHASE_EPOCHS, fewPhases);
    add(Count.SINGLE_BAND_CODES, satellites - dualCodes);
    add(Count.SINGLE_BAND_PHASES, satellites - dualPhases);
    add(Count.OBSERVATIONS, satellites);
  }

  void addSlip(Slip slip, boolean aboveMask) {
    add(Count.SLIPS, 1);
    addIf(Count.FLAGGED_SLIPS, slip.flagged());
    addIf(Count.DETECTED_SLIPS, slip.detected());
    addIf(Count.SLIPS_ABOVE_MASK, aboveMask);
    for (Slip.Size size : slip.sizes()) {
      signals.get(size.signal()).add(SignalTally.Count.SLIPS, 1);
    }
  }

  void addAll(SystemTally other) {
    addCounts(other);
    for (int position = 0; position < other.signals.size(); position++) {
      signals.get(other.signals.signalAt(position)).addAll(other.signals.valueAt(position));
    }
  }

  @Override
  public void transfer(State state) {
    super.transfer(state);
    signals.transfer(state);
  }
}
