/**
 * The Kafka broker that {@code epochwatch run} embeds, and the data directory that it shares with
 * the processor.
 */
@NullMarked
package io.epochwatch.kafka.broker;

import org.jspecify.annotations.NullMarked;
