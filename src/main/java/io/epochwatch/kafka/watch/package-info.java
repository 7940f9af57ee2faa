/** Notices topics that have gone, and partitions that stand still. */
@NullMarked
package io.epochwatch.kafka.watch;

import org.jspecify.annotations.NullMarked;
