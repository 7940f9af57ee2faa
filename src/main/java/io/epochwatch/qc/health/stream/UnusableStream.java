package io.epochwatch.qc.health.stream;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.station.RoverFault;
import io.epochwatch.station.RoverFault.Kind;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The health check for {@code unusable_stream}, which turns the decoder's {@link RoverVerdict} into
 * a problem. Unlike the other checks it has an outside standard, and not the station's own past.
 *
 * <ul>
 *   <li>If a usable stream becomes unusable, the problem has no subject, and its alert is critical.
 *   <li>If the stream has not been usable yet, the subject is {@link #FROM_THE_START}. Its alert is
 *       a warning, and the operator can accept the fault.
 *   <li>If only some systems' phases are spoilt, that is one {@code signal_lost} problem.
 * </ul>
 */
public final class UnusableStream implements Symptom {
  /** The subject for a stream that was never usable. The alert rules depend on it. */
  public static final String FROM_THE_START = "from the start";

  /** A stream has been usable after this long, in which a fault from the start would be found. */
  private static final double USABLE_SECONDS = 40;

  /** The slowest drift of the phases takes ten minutes to find, also after each new connection. */
  private static final double SECONDS_TO_RULE_OUT_DRIFT = 900;

  /** Three evaluations, which at any rate of data span two of the decoder's verdicts. */
  private static final double SECONDS_TO_RAISE = 15;

  private static final double EVALUATION_SECONDS = 5;

  /** Outlasts the time that a restarted decoder needs to find most faults again. */
  private static final double SECONDS_TO_CLEAR = 35;

  /** One problem, with the fault that it last had. */
  private static final class Finding implements State.Part {
    HysteresisAlarm alarm = new HysteresisAlarm(SECONDS_TO_RAISE, SECONDS_TO_CLEAR);
    Kind kind = Kind.NO_PHASE;
    String subject = "";
    String text = "";

    /** A raised problem keeps its subject, so that it stays one alert. */
    void describe(Kind newKind, String newSubject, String newText) {
      kind = newKind;
      subject = alarm.isRaised() ? subject : newSubject;
      text = newText;
    }

    void update(boolean faulty, double seconds) {
      // One verdict on slow data lasts long, but is no better evidence for that.
      alarm.update(faulty, !faulty, 0, faulty ? Math.min(seconds, EVALUATION_SECONDS) : seconds);
    }

    void clear() {
      alarm = new HysteresisAlarm(SECONDS_TO_RAISE, SECONDS_TO_CLEAR);
    }

    boolean falsifiesPhases() {
      return !alarm.isClear() && kind.falsifiesPhases();
    }

    @Override
    public void transfer(State state) {
      alarm.transfer(state);
      kind = state.of(kind);
      subject = state.of(subject);
      text = state.of(text);
    }
  }

  private final Finding ofStream = new Finding();
  private final Finding ofSystems = new Finding();
  private final PositionFit positionFit = new PositionFit();

  /** The time without a fault of the whole stream. It stops counting at {@link #USABLE_SECONDS}. */
  private double soundSeconds;

  /** The time since phases last drifted. It stays once it is {@link #SECONDS_TO_RULE_OUT_DRIFT}. */
  private double secondsWithoutDrift;

  private boolean wasUsable;

  /** The faults that the operator has accepted, each as {@link #key} gives it. */
  private List<String> accepted = new ArrayList<>();

  /** Set from the operator's command until a verdict shows which faults there are to accept. */
  private boolean accepting;

  /**
   * Accepts the present faults. A defect that has broken a usable stream cannot be accepted, since
   * nobody can have meant it.
   */
  public void acceptNormal() {
    accepting = true;
  }

  /** Whether the phases are wrong, so that slips and multipath would be found in error. */
  public boolean findsFalsePhases() {
    return ofStream.falsifiesPhases() || ofSystems.falsifiesPhases();
  }

  @Override
  public void count(CheckedEpoch checked) {
    positionFit.count(checked);
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    RoverVerdict verdict = checked.signs().rover();
    if (!verdict.judged()) {
      return;
    }
    RoverFault fault = verdict.streamFault();
    RoverFault unfit = positionFit.evaluate(checked, seconds);
    fault = fault == null ? unfit : fault;
    boolean drifts = fault != null && fault.kind() == Kind.PHASE_DRIFT;
    if (secondsWithoutDrift < SECONDS_TO_RULE_OUT_DRIFT) {
      secondsWithoutDrift =
          drifts ? 0 : Math.min(SECONDS_TO_RULE_OUT_DRIFT, secondsWithoutDrift + seconds);
      wasUsable &= !drifts;
    }
    if (accepting) {
      accept(fault, verdict.faults());
    }
    evaluateStream(fault, checked.signs().positionHeard(), seconds);
    if (fault == null) {
      evaluateSystems(verdict.faults(), seconds);
    }
  }

  private void accept(@Nullable RoverFault fault, List<RoverFault> all) {
    accepting = false;
    accepted.clear();
    all.stream().filter(each -> !each.spoilsStream()).forEach(each -> accepted.add(key(each)));
    ofSystems.clear();
    if (fault == null) {
      ofStream.clear();
    } else if (!wasUsable || fault.kind().mayBeIntended()) {
      accepted.add(key(fault));
      ofStream.clear();
      wasUsable = false;
      soundSeconds = 0;
    }
  }

  private static String key(RoverFault fault) {
    return fault.kind().key() + ":" + fault.system();
  }

  private void evaluateStream(@Nullable RoverFault fault, boolean hasPosition, double seconds) {
    if (fault == null) {
      soundSeconds = Math.min(USABLE_SECONDS, soundSeconds + seconds);
    } else if (soundSeconds < USABLE_SECONDS) {
      soundSeconds = 0;
    }
    boolean wasSound = soundSeconds == USABLE_SECONDS;
    if (fault == null && wasSound && hasPosition && !wasUsable && ofStream.alarm.isClear()) {
      wasUsable = true;
      // A drift may only seem to have ended, while a new connection is looking for it again.
      accepted.removeIf(key -> key.endsWith(":") && !key.startsWith(Kind.PHASE_DRIFT.key()));
    }
    // A later loss of satellites is a fault of reception, whose cause other checks name.
    if (fault == null
        || accepted.contains(key(fault))
        || (fault.kind() == Kind.FEW_PHASES && wasSound)) {
      ofStream.update(false, seconds);
      return;
    }
    // Orbits may come late, and only then show that the codes have never fitted.
    wasUsable &= !positionFit.hasAlwaysHad(fault.kind());
    ofStream.describe(
        fault.kind(),
        wasUsable ? "" : FROM_THE_START,
        "Rovers cannot use the stream: " + fault.text());
    ofStream.update(true, seconds);
  }

  private void evaluateSystems(List<RoverFault> faults, double seconds) {
    // A restarted decoder does not know that a band was sound before, so it cannot end the problem.
    List<RoverFault> open =
        faults.stream()
            .filter(fault -> !accepted.contains(key(fault)))
            .filter(
                fault ->
                    fault.serious()
                        || (ofSystems.alarm.isRaised()
                            && ofSystems.subject.contains(fault.system())))
            .toList();
    if (!open.isEmpty()) {
      Kind kind = open.get(0).kind();
      ofSystems.describe(
          kind,
          Text.list(open.stream().map(RoverFault::system).toList()) + " phase",
          "Rovers lose a part of the stream: " + RoverFault.describe(kind, open));
    }
    ofSystems.update(!open.isEmpty(), seconds);
  }

  /** Adds this check's problem, and removes those among the others that are only its effects. */
  @Override
  public void report(List<Problem> problems) {
    for (Finding finding : List.of(ofStream, ofSystems)) {
      if (!finding.alarm.isClear()) {
        problems.removeIf(problem -> isEffect(problem.cause(), finding));
      }
    }
    if (!ofStream.alarm.isRaised()) {
      if (ofSystems.alarm.isRaised()) {
        problems.add(0, new Problem(Cause.SIGNAL_LOST, ofSystems.subject, ofSystems.text));
      }
    } else if (ofStream.kind != Kind.FEW_PHASES
        || problems.stream().noneMatch(problem -> problem.cause() == Cause.FEW_SATELLITES)) {
      problems.add(0, new Problem(Cause.UNUSABLE_STREAM, ofStream.subject, ofStream.text));
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isEffect(Cause cause, Finding finding) {
    boolean ofPhases = cause == Cause.SLIP_BURST || cause == Cause.MULTIPATH_RISE;
    boolean ofLoss = cause == Cause.SIGNAL_LOST || cause == Cause.SYSTEM_LOST;
    return switch (finding.kind) {
      case NO_EPOCH_END -> cause == Cause.SYSTEM_LOST;
      case AMBIGUOUS_RANGES, NO_CODE -> ofPhases || ofLoss;
      case NO_PHASE -> ofPhases || (cause == Cause.SIGNAL_LOST && finding == ofStream);
      case PHASE_LEAVES_CODE, PHASE_DRIFT, NOISY_PHASE ->
          ofPhases || (cause == Cause.POSITION_SHIFT && finding == ofStream);
      case HALF_CYCLE, LOCK_RESTARTS, NO_POSITION_FIT -> ofPhases;
      case WRONG_TIME_TAGS -> ofPhases || cause == Cause.POSITION_SHIFT;
      case RARE_EPOCHS -> cause == Cause.MISSING_EPOCHS;
      case OTHER_STATION_ID, FEW_PHASES -> false;
    };
  }

  @Override
  public void transfer(State state) {
    ofStream.transfer(state);
    ofSystems.transfer(state);
    positionFit.transfer(state);
    soundSeconds = state.of(soundSeconds);
    secondsWithoutDrift = state.of(secondsWithoutDrift);
    wasUsable = state.of(wasUsable);
    accepted = state.list(accepted, "", State::of);
    accepting = state.of(accepting);
  }
}
