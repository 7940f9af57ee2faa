/** Checks many stations from files or from Kafka, and writes their reports. */
@NullMarked
package io.epochwatch.batch;

import org.jspecify.annotations.NullMarked;
