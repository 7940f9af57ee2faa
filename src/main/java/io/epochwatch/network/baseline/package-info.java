/**
 * Checks each station's coordinates against its neighbours'. {@link
 * io.epochwatch.network.baseline.CoordinateEngine} takes the stations' phase snapshots, measures
 * the baselines between them, adjusts the network around each station, and publishes a {@link
 * io.epochwatch.network.baseline.CoordinateSolution}.
 */
@NullMarked
package io.epochwatch.network.baseline;

import org.jspecify.annotations.NullMarked;
