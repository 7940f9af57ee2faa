/**
 * The {@code process} role, which runs the engines inside Kafka Streams with exactly-once
 * processing. Start reading at {@link io.epochwatch.process.StationStage}, {@link
 * io.epochwatch.process.NetworkStage} and {@link io.epochwatch.process.CoordinateStage}, which hold
 * the topologies.
 */
@NullMarked
package io.epochwatch.process;

import org.jspecify.annotations.NullMarked;
