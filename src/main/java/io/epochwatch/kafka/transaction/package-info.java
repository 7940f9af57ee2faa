/**
 * Finds and repairs hanging Kafka transactions, whose commit or abort markers a broker has skipped.
 */
@NullMarked
package io.epochwatch.kafka.transaction;

import org.jspecify.annotations.NullMarked;
