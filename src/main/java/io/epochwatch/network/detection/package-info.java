/**
 * Asks who else saw it: turns the stations' evidence into incidents. Like the station engine, it is
 * a deterministic function of its records, and knows no Kafka or wall clock.
 */
@NullMarked
package io.epochwatch.network.detection;

import org.jspecify.annotations.NullMarked;
