package io.epochwatch.network.detection;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.SkySample;
import java.util.Objects;

/** A station in one round. */
record StationEvidence(String name, Evidence evidence) {
  SkySample sample() {
    return evidence.sample();
  }

  boolean hasPlace() {
    return evidence.position() != null;
  }

  /** Only if it {@link #hasPlace}. */
  Vector3 position() {
    return Objects.requireNonNull(evidence.position());
  }

  /** Along the chord, which is within 1% of the way over the ground up to 3,000 km. */
  double kilometersTo(StationEvidence other) {
    return position().minus(other.position()).length() / 1000;
  }
}
