/**
 * The records of the two topics of coordinates: the published solutions, and the compact series
 * from which {@code serve} starts.
 */
@NullMarked
package io.epochwatch.kafka.coordinates;

import org.jspecify.annotations.NullMarked;
