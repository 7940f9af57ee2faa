package io.epochwatch.qc.health;

import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.MetadataChange;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.metadata.MetadataChangeDetector;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.StationSettings;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The health check for {@code metadata_change}. It reports a problem while the station's receiver,
 * antenna or coordinates differ from those first seen, or from those that the operator last
 * accepted.
 */
final class ChangedMetadata implements Symptom {
  private final MetadataChangeDetector accepted = new MetadataChangeDetector();
  private String difference = "";

  void metadata(StationMetadata now) {
    difference =
        accepted.compare(now).stream()
            .map(MetadataChange.Field::describe)
            .collect(Collectors.joining(", "));
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {}

  @Override
  public void report(List<Problem> problems) {
    if (!difference.isEmpty()) {
      problems.add(new Problem(Cause.METADATA_CHANGE, "", "Metadata: " + difference));
    }
  }

  @Override
  public void transfer(State state) {
    accepted.transfer(state);
    difference = state.of(difference);
  }
}
