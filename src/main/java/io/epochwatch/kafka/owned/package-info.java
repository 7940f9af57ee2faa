/** A small table in Kafka that one process at a time works on. */
@NullMarked
package io.epochwatch.kafka.owned;

import org.jspecify.annotations.NullMarked;
