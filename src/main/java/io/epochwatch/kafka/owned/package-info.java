/**
 * A small key-value table in Kafka with one elected owner at a time. It holds the pending
 * notifications.
 */
@NullMarked
package io.epochwatch.kafka.owned;

import org.jspecify.annotations.NullMarked;
