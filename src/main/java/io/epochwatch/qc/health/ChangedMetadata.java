package io.epochwatch.qc.health;

import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.MetadataChange;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.metadata.MetadataChangeDetector;
import io.epochwatch.qc.measure.metadata.MetadataComparison;
import io.epochwatch.qc.measure.metadata.MetadataComparison.Verdict;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.RecordCodecs;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.StationSettings;
import java.util.ArrayList;
import java.util.List;

/**
 * The health check for {@code metadata_change}. It reports a problem while the station's receiver,
 * antenna or coordinates differ from those first seen, or from those that the operator last
 * confirmed with the command {@code accept}.
 *
 * <p>If the configuration states which receiver or antenna the station should have, the stream is
 * compared with the configuration instead, and {@code accept} does not clear a difference. A
 * position that differs from the configured one is reported by the check for {@code
 * wrong_position}.
 */
final class ChangedMetadata implements Symptom {
  private final MetadataChangeDetector accepted = new MetadataChangeDetector();

  /**
   * The latest value of each field. An ingester that has just started declares only what it has
   * received so far, and that must not end a problem.
   */
  private StationMetadata latest = StationMetadata.UNKNOWN;

  private String difference = "";

  void metadata(StationMetadata now, StationSettings settings) {
    latest = MetadataChangeDetector.merge(now, latest);
    if (now.position() != null) {
      // The antenna height comes with the position, so a zero here is not a value yet to come.
      latest = latest.withPosition(now.position(), now.eccentricity());
    }
    MetadataComparison comparison = new MetadataComparison(settings, latest);
    accepted.replaceReference(reference -> withExpectedValues(reference, comparison));
    List<String> clauses = new ArrayList<>(comparison.equipmentFaults());

    for (MetadataChange.Field change : accepted.compare(latest)) {
      if (!isExpected(change, comparison)) {
        clauses.add(change.describe());
      }
    }
    String text = String.join("; ", clauses);
    difference = text.isEmpty() ? "" : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  /** Accepts each change to an expected value. New equipment brings its own serial number. */
  private StationMetadata withExpectedValues(StationMetadata old, MetadataComparison comparison) {
    StationMetadata next = old;
    if (comparison.receiver() == Verdict.SAME
        && !old.receiverType().equals(latest.receiverType())) {
      next =
          next.withReceiver(
              latest.receiverType(), latest.receiverFirmware(), latest.receiverSerial());
    }
    if (comparison.antenna() == Verdict.SAME && !old.antennaType().equals(latest.antennaType())) {
      next = next.withAntenna(latest.antennaType(), latest.antennaSerial());
    }
    return next.withPosition(
        comparison.position() == Verdict.SAME ? latest.position() : old.position(),
        comparison.antennaHeight() == Verdict.SAME ? latest.eccentricity() : old.eccentricity());
  }

  /** Whether the comparison with the expected values already covers the changed field. */
  private boolean isExpected(MetadataChange.Field change, MetadataComparison comparison) {
    return switch (change.name()) {
      case "receiverType" -> comparison.receiver() == Verdict.DIFFERENT;
      case "antennaType" -> comparison.antenna() == Verdict.DIFFERENT;
      case "eccentricity" -> comparison.antennaHeight() == Verdict.DIFFERENT;
      case "position" -> !comparison.positionFault().isEmpty();
      default -> false;
    };
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {}

  @Override
  public void report(List<Problem> problems) {
    if (!difference.isEmpty()) {
      problems.add(new Problem(Cause.METADATA_CHANGE, "", difference));
    }
  }

  @Override
  public void transfer(State state) {
    accepted.transfer(state);
    difference = state.of(difference);
    if (state.version() >= 3) {
      latest = RecordCodecs.metadata(state, latest);
    }
  }
}
