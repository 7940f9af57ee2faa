/**
 * Builds the hourly entries of a station's history: when the station was monitored, how healthy it
 * was, and what it delivered. The processor writes them to {@code gnss.history}.
 */
@NullMarked
package io.epochwatch.qc.count.history;

import org.jspecify.annotations.NullMarked;
