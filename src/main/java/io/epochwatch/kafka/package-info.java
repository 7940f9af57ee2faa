/**
 * Declares, creates and reads Epochwatch's Kafka topics. {@link Topic} lists them, and {@link
 * KafkaSettings} configures every client.
 */
@NullMarked
package io.epochwatch.kafka;

import org.jspecify.annotations.NullMarked;
