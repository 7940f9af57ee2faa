/** The topic that holds a month of every station, and the summaries that are older than it. */
@NullMarked
package io.epochwatch.kafka.history;

import org.jspecify.annotations.NullMarked;
