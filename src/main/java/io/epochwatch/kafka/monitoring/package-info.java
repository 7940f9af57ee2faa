/** Notices topics that have gone, and partitions that stand still. */
@NullMarked
package io.epochwatch.kafka.monitoring;

import org.jspecify.annotations.NullMarked;
