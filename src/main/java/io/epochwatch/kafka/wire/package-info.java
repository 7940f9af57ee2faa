/**
 * Serializes station records, ephemerides and statuses for Kafka. Stored data depends on these
 * formats.
 */
@NullMarked
package io.epochwatch.kafka.wire;

import org.jspecify.annotations.NullMarked;
