package io.epochwatch.qc.tally;

import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import java.util.List;

/**
 * The counts of one GNSS, such as Galileo, at one station over a period, with a {@link SignalTally}
 * for each of its signals. It is part of the station's {@link Tally}.
 */
public final class SystemTally extends Counts<SystemTally.Count> {
  /** The names in brackets are those of Anubis's columns. */
  public enum Count {
    /** With any satellite of the system (HavEp). */
    EPOCHS,
    /** With four satellites that have two bands of code, and four of phase (UseEp). */
    USABLE_EPOCHS,
    /** With fewer than four satellites that have code on two bands (xCoEp). */
    FEW_CODE_EPOCHS,
    /** With fewer than four satellites that have phase on two bands (xPhEp). */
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
    SLIPS_ABOVE_MASK,
    /** Observations above the graded mask whose main phases were compared with earlier ones. */
    GRADED_OBSERVATIONS,
    /** Slip events above that mask with a jump in the phase of a main band. */
    GRADED_SLIPS,
    /** Observations whose elevation is unknown, without those of unhealthy satellites. */
    WITHOUT_ORBIT,
    /** Observations of satellites that the navigation message marks as unhealthy. */
    UNHEALTHY_OBSERVATIONS
  }

  private static final EnumDictionary<Count> COUNTS =
      new EnumDictionary<>(
          Count.class,
          "EPOCHS",
          "USABLE_EPOCHS",
          "FEW_CODE_EPOCHS",
          "FEW_PHASE_EPOCHS",
          "SINGLE_BAND_CODES",
          "SINGLE_BAND_PHASES",
          "OBSERVATIONS",
          "SLIPS",
          "FLAGGED_SLIPS",
          "DETECTED_SLIPS",
          "OBSERVATIONS_ABOVE_MASK",
          "SLIPS_ABOVE_MASK");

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

  /**
   * The tally of the signal with most phases, or of the first on a tie. It represents the system in
   * a summary's totals.
   */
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
