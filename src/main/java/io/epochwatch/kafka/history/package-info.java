/**
 * Encodes and reads the topic {@code gnss.history}, which holds about a month of each station's
 * hourly figures.
 */
@NullMarked
package io.epochwatch.kafka.history;

import org.jspecify.annotations.NullMarked;
