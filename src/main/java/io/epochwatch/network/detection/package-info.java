/**
 * Detects incidents: faults that several stations share, such as a jammer, a faulty satellite or a
 * caster outage. {@link NetworkEngine} groups the stations' evidence into 30 s windows, and {@link
 * IncidentDetector} applies the rules to each window. The code is a deterministic function of its
 * input records, with no Kafka and no wall clock.
 */
@NullMarked
package io.epochwatch.network.detection;

import org.jspecify.annotations.NullMarked;
