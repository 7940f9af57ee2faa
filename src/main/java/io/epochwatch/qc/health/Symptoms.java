package io.epochwatch.qc.health;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.position.PositionShift;
import io.epochwatch.qc.health.position.WrongPosition;
import io.epochwatch.qc.health.signal.ReceptionSymptoms;
import io.epochwatch.qc.health.stream.UnusableStream;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.state.Section;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Holds all health checks of one station (each a {@link Symptom}, such as the check for a C/N0
 * drop), in the order in which they run. {@link HealthMonitor} replaces the whole set when the
 * operator accepts the station's present state as normal.
 */
final class Symptoms implements State.Part {

  /** The checks that snapshot version 1 stored, in this order and without their names. */
  private static final List<String> VERSION_1_NAMES =
      List.of(
          "tracking",
          "cn0",
          "position",
          "slips",
          "multipath",
          "frames",
          "epochs",
          "latency",
          "metadata");

  /** Another site's equipment and signals differ too, and that is the same fault. */
  private static final Set<Cause> CAUSES_AT_OTHER_SITE =
      EnumSet.of(
          Cause.POSITION_SHIFT,
          Cause.UNUSABLE_STREAM,
          Cause.MISSING_EPOCHS,
          Cause.LATENCY,
          Cause.CORRUPT_FRAMES);

  final ReceptionSymptoms reception = new ReceptionSymptoms();
  final MissingEpochs missingEpochs = new MissingEpochs();
  final CorruptFrames corruptFrames = new CorruptFrames();
  private final PositionShift positionShift = new PositionShift();
  final RecurringProblems recurring = new RecurringProblems();
  final ChangedMetadata changedMetadata = new ChangedMetadata();

  /** All checks, in the order in which they run and list their problems. */
  private final List<Symptom> all = new ArrayList<>();

  /** The checks that decide whether the data are valid at all. They are never suspended. */
  final List<Symptom> validityChecks = List.of(new MixedSources(), new FrozenValues());

  /** Outlives the other checks, because it has no baseline to learn anew. */
  final UnusableStream stream;

  private final List<Symptom> others;
  private final List<Symptom> othersButPhaseChecks;
  private final List<Symptom> othersButReception;

  private final List<Section> sections = new ArrayList<>();

  /**
   * The names are stored in snapshots and must never change. A check that a snapshot lacks starts
   * afresh.
   */
  Symptoms(UnusableStream stream) {
    this.stream = stream;
    sections.add(new Section("tracking", reception.tracking));
    sections.add(new Section("cn0", reception.cn0));
    add("losses", reception.signals);
    add("sky", reception.obstruction);
    add("position", positionShift);
    add("declared", new WrongPosition(positionShift));
    add("slips", reception.slips);
    add("multipath", reception.multipath);
    add("frames", corruptFrames);
    add("epochs", missingEpochs);
    add("messages", new MissingMessages(corruptFrames::hasErrors));
    add("latency", new HighLatency());
    add("metadata", changedMetadata);
    // It must be the last, because it removes the problems that are only its effects.
    add("rover", stream);
    others = List.copyOf(all);
    othersButPhaseChecks = new ArrayList<>(others);
    othersButPhaseChecks.removeAll(List.of(reception.slips, reception.multipath));
    othersButReception = new ArrayList<>(others);
    othersButReception.removeAll(reception.all());
    sections.add(new Section("recurring", recurring));
    add("sources", validityChecks.get(0));
    add("frozen", validityChecks.get(1));
  }

  /**
   * Returns all but the validity checks, or none while the data are invalid. The checks of slips
   * and multipath pause while the stream's phases are false.
   */
  List<Symptom> others() {
    for (int index = 0; index < validityChecks.size(); index++) {
      if (validityChecks.get(index).invalidatesData()) {
        return List.of();
      }
    }
    if (positionShift.isAtOtherSite()) {
      return othersButReception;
    }
    return stream.findsFalsePhases() ? othersButPhaseChecks : others;
  }

  /** Returns the current problems. */
  List<Problem> problems() {
    List<Problem> found = new ArrayList<>();
    for (Symptom check : validityChecks) {
      check.report(found);
    }
    for (Symptom symptom : found.isEmpty() ? others : others()) {
      symptom.report(found);
    }
    if (positionShift.reportsOtherSite()) {
      found.removeIf(problem -> !CAUSES_AT_OTHER_SITE.contains(problem.cause()));
    }
    return found;
  }

  private void add(String name, Symptom symptom) {
    sections.add(new Section(name, symptom));
    all.add(symptom);
  }

  @Override
  public void transfer(State state) {
    switch (state.version()) {
      case 1 -> state.unframedSections(VERSION_1_NAMES, sections);
      case 2 -> state.unframedSections(state.list(List.of(), "", State::of), sections);
      default -> state.sections(sections);
    }
  }
}
