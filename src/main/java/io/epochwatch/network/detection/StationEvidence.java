package io.epochwatch.network.detection;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.SkySample;
import java.util.Objects;

/**
 * One station's name together with its report on one 30 s window ({@link Evidence}): its position,
 * the state of its stream and its symptoms. It also gives the distance to another station, which
 * the incident rules need to find affected neighbours.
 */
record StationEvidence(String name, Evidence evidence) {
  SkySample sample() {
    return evidence.sample();
  }

  boolean hasPlace() {
    return evidence.position() != null;
  }

  /** Returns the ECEF position. Call it only if {@link #hasPlace} is true. */
  Vector3 position() {
    return Objects.requireNonNull(evidence.position());
  }

  /**
   * Returns the chord length, which is within 1% of the distance over the ground up to 3,000 km.
   */
  double kilometersTo(StationEvidence other) {
    return position().minus(other.position()).length() / 1000;
  }
}
