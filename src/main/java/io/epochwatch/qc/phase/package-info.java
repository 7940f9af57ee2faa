/**
 * The snapshots of carrier phase that each station publishes every two minutes. {@code
 * network.baseline} differences them between neighbours, to check the stations' coordinates.
 */
@NullMarked
package io.epochwatch.qc.phase;

import org.jspecify.annotations.NullMarked;
