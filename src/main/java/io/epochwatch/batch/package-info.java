/**
 * Runs the commands {@code check}, {@code report} and {@code convert}: reads many stations from
 * files or from Kafka, checks them in parallel, and writes the results.
 */
@NullMarked
package io.epochwatch.batch;

import org.jspecify.annotations.NullMarked;
