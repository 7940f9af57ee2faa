package io.epochwatch.station;

import io.epochwatch.text.Keyed;
import io.epochwatch.text.Text;
import java.util.List;

/**
 * A fault of an RTCM stream that keeps an RTK rover from fixing its ambiguities. It spoils either
 * the whole stream or the phases of one satellite system.
 *
 * @param system the name of the system whose phases are spoilt; empty for the whole stream
 * @param detail the words that complete the kind's sentence, such as {@code GPS L2}
 * @param serious whether the fault is a health problem, and not only a notice
 */
public record RoverFault(Kind kind, String system, String detail, boolean serious) {

  /** The faults, each with a sentence that says what is wrong and where to look. */
  public enum Kind implements Keyed {
    NO_EPOCH_END(
        "no message ends an epoch, so a rover waits for ever for what follows message %s: look for"
            + " a relay or caster that drops the last message, or turn that message off in the"
            + " receiver"),
    OTHER_STATION_ID(
        "%s, so a rover rejects the position: give all messages one station id, in the receiver and"
            + " in any relay that adds the position"),
    AMBIGUOUS_RANGES(
        "the ranges of %s are only modulo 1 ms: set the receiver's output to MSM4 or higher, or to"
            + " 1004 and 1012"),
    NO_PHASE(
        "there is no carrier phase on %s, although the signals are strong: check that the receiver"
            + " is in RTK base mode and licensed for it, and any converter after it"),
    NO_CODE(
        "there are no codes on %s: check the receiver's output settings, and any converter after"
            + " it"),
    HALF_CYCLE(
        "the phases of %s are flagged as ambiguous by half a cycle: restart the receiver, and check"
            + " its firmware and any converter after it"),
    PHASE_LEAVES_CODE(
        "the phases of %s run away from the codes: check the receiver's clock steering and"
            + " firmware, and any converter after it"),
    NOISY_PHASE(
        "the phases of %s jump by centimetres from epoch to epoch: check the receiver's oscillator"
            + " and firmware, and any converter after it"),
    LOCK_RESTARTS(
        "the lock times of %s keep restarting, so a rover keeps starting its ambiguities anew:"
            + " check the receiver's firmware, and any converter after it"),
    RARE_EPOCHS(
        "observations come only every %s, and a rover discards them after 30 to 60 s: set the"
            + " receiver's output rate to 1 s"),
    FEW_PHASES(
        "fewer than %s satellites have a usable phase on L1: check the antenna's view of the sky, and the"
            + " receiver's elevation mask and systems"),
    NO_POSITION_FIT(
        "the codes of %s satellites fit no position, so the time tags, the satellite numbers or the"
            + " ranges are wrong: check the receiver's time system, and any converter after it"),
    WRONG_TIME_TAGS(
        "the time tags are %s than the observations were made, so a rover puts the satellites in the wrong"
            + " places: check the receiver's clock steering, and any converter that rounds the tags"),
    PHASE_DRIFT(
        "the phases of %s drift slowly from the codes, at another rate on each satellite: check the"
            + " receiver's firmware, and that any converter after it gives each signal its own band");

    private final String sentence;

    Kind(String sentence) {
      this.sentence = sentence;
    }

    public String describe(String detail) {
      return sentence.replace("%s", detail);
    }

    /** Whether an operator may want the stream so, because it is not meant for RTK. */
    public boolean mayBeIntended() {
      return this == AMBIGUOUS_RANGES || this == NO_PHASE || this == RARE_EPOCHS;
    }

    /** Whether the phases are there but wrong, which misleads a rover and the other checks. */
    public boolean falsifiesPhases() {
      return this == PHASE_LEAVES_CODE || this == PHASE_DRIFT || this == NOISY_PHASE;
    }
  }

  public static RoverFault ofStream(Kind kind, String detail) {
    return new RoverFault(kind, "", detail, true);
  }

  /** The details of all faults of one kind, such as {@code GPS and Galileo}. */
  public static String details(Kind kind, List<RoverFault> faults) {
    return Text.list(
        faults.stream().filter(fault -> fault.kind == kind).map(RoverFault::detail).toList());
  }

  /** One sentence for all faults of one kind. */
  public static String describe(Kind kind, List<RoverFault> faults) {
    return kind.describe(details(kind, faults));
  }

  public boolean spoilsStream() {
    return system.isEmpty();
  }

  public String text() {
    return kind.describe(detail);
  }
}
