/** The embedded broker, and the folder that it shares with the processor. */
@NullMarked
package io.epochwatch.kafka.broker;

import org.jspecify.annotations.NullMarked;
