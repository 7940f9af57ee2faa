package io.epochwatch.qc.health;

import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.position.PositionShift;
import io.epochwatch.qc.health.position.WrongPosition;
import io.epochwatch.qc.health.signal.ReceptionSymptoms;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.state.Section;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;

/** Every symptom with the normal that it has learnt. Accepting a new normal replaces them all. */
final class Symptoms implements State.Part {
  /** Version 1 stored these, in this order and without their names. */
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

  final ReceptionSymptoms reception = new ReceptionSymptoms();
  final MissingEpochs missingEpochs = new MissingEpochs();
  final CorruptFrames corruptFrames = new CorruptFrames();
  final ChangedMetadata changedMetadata = new ChangedMetadata();

  /** In the order in which they judge and their problems are listed. */
  private final List<Symptom> all = new ArrayList<>();

  /** Those that ask whether the data is this station's at all. They never rest. */
  final List<Symptom> validityChecks = List.of(new MixedSources(), new FrozenValues());

  private final List<Symptom> others;

  private final List<Section> sections = new ArrayList<>();

  /** Snapshots hold the names, so none ever changes. A symptom that one lacks starts afresh. */
  Symptoms() {
    add("tracking", reception.tracking);
    add("cn0", reception.cn0);
    add("sky", reception.obstruction);
    PositionShift positionShift = new PositionShift();
    add("position", positionShift);
    add("declared", new WrongPosition(positionShift));
    add("slips", reception.slips);
    add("multipath", reception.multipath);
    add("frames", corruptFrames);
    add("epochs", missingEpochs);
    add("messages", new MissingMessages(corruptFrames::hasErrors));
    add("latency", new HighLatency());
    add("metadata", changedMetadata);
    others = List.copyOf(all);
    add("sources", validityChecks.get(0));
    add("frozen", validityChecks.get(1));
  }

  /** The symptoms besides the guards; none while a guard finds the data spoilt. */
  List<Symptom> others() {
    for (int index = 0; index < validityChecks.size(); index++) {
      if (validityChecks.get(index).invalidatesData()) {
        return List.of();
      }
    }
    return others;
  }

  /** The problems that stand now. */
  List<Problem> problems() {
    List<Problem> found = new ArrayList<>();
    for (Symptom check : validityChecks) {
      check.report(found);
    }
    for (Symptom symptom : found.isEmpty() ? others : others()) {
      symptom.report(found);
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
