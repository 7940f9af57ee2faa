package io.epochwatch.qc.health;

import io.epochwatch.qc.state.State;
import java.util.List;

/** Every symptom with the normal that it has learnt. Accepting a new normal replaces them all. */
final class Symptoms implements State.Part {
  final MissingEpochs missingEpochs = new MissingEpochs();
  final CorruptFrames corruptFrames = new CorruptFrames();
  final ChangedMetadata changedMetadata = new ChangedMetadata();

  /** In the order in which problems are listed and stored. */
  final List<Symptom> all =
      List.of(
          new LostTracking(),
          new Cn0Drop(),
          new PositionShift(),
          new SlipBurst(),
          new MultipathRise(),
          corruptFrames,
          missingEpochs,
          new HighLatency(),
          changedMetadata);

  @Override
  public void transfer(State state) {
    for (Symptom symptom : all) {
      symptom.transfer(state);
    }
  }
}
