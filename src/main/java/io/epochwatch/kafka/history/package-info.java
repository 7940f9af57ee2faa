/**
 * Encodes and reads the topic {@code gnss.history}, which holds 35 days of each station's hourly
 * figures.
 */
@NullMarked
package io.epochwatch.kafka.history;

import org.jspecify.annotations.NullMarked;
