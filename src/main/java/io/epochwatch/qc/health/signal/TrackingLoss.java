package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.state.State;
import java.util.BitSet;
import java.util.List;

/**
 * One problem of lost tracking: too few satellites, or the systems or the signals that disappeared
 * together. The problem keeps naming the same ones until the last of them is back. {@link
 * WeakOrLostSignals} decides whether it is reported, or is part of another fault.
 */
final class TrackingLoss implements State.Part {
  private Cause cause;
  private String subject;

  /** The signals by index, or the systems by ordinal. Too few satellites have the one member 0. */
  BitSet members;

  double ageSeconds;

  /** Whether another reported fault has caused this loss. */
  boolean isConsequence;

  /** The time left for the receiver to acquire the members again, before the loss is reported. */
  double graceSeconds;

  TrackingLoss(Cause cause, BitSet members) {
    this.cause = cause;
    this.members = members;
    subject = members.isEmpty() ? "" : findSubject();
  }

  Cause cause() {
    return cause;
  }

  /** One signal's name, the bands of several signals, or the systems. A plus joins several. */
  String subject() {
    return subject;
  }

  boolean isHidden() {
    return graceSeconds > 0;
  }

  private String findSubject() {
    return String.join(
        "+",
        cause == Cause.SIGNAL_LOST && members.cardinality() > 1
            ? bands().stream().map(RadioBand::name).toList()
            : names());
  }

  /** Returns the names of the lost signals or systems. */
  List<String> names() {
    return cause == Cause.SIGNAL_LOST
        ? signals().stream().map(one -> one.system().displayName() + " " + one.code()).toList()
        : systems().stream().map(GnssSystem::displayName).toList();
  }

  List<Signal> signals() {
    return cause == Cause.SIGNAL_LOST
        ? members.stream().mapToObj(Signal::ofIndex).toList()
        : List.of();
  }

  List<GnssSystem> systems() {
    return cause == Cause.SYSTEM_LOST
        ? members.stream().mapToObj(GnssSystem.ALL::get).toList()
        : List.of();
  }

  List<RadioBand> bands() {
    return signals().stream().map(RadioBand::of).distinct().sorted().toList();
  }

  /** Whether the signal is lost with this loss. Too few satellites concern every signal. */
  boolean concerns(Signal signal) {
    return switch (cause) {
      case SIGNAL_LOST -> members.get(signal.index());
      case SYSTEM_LOST -> members.get(signal.system().ordinal());
      default -> true;
    };
  }

  @Override
  public void transfer(State state) {
    cause = state.of(cause);
    subject = state.of(subject);
    members = state.of(members);
    ageSeconds = state.of(ageSeconds);
    isConsequence = state.of(isConsequence);
    graceSeconds = state.of(graceSeconds);
  }
}
