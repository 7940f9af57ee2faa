/** The process role: the engine inside Kafka Streams, exactly once. */
@NullMarked
package io.epochwatch.process;

import org.jspecify.annotations.NullMarked;
