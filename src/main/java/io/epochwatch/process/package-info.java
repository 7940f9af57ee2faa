/**
 * The {@code process} role, which runs the engines inside Kafka Streams with exactly-once
 * processing. Start reading at {@link io.epochwatch.process.StationStage} and {@link
 * io.epochwatch.process.NetworkStage}, which hold the topologies.
 */
@NullMarked
package io.epochwatch.process;

import org.jspecify.annotations.NullMarked;
