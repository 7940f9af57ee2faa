/**
 * The quality control of one station. {@link io.epochwatch.qc.StationEngine} passes each epoch
 * through four jobs: {@code measure} finds slips, multipath and positions, {@code count} adds them
 * up, {@code health} judges them against the station's own past, and {@code state} stores it all.
 */
@NullMarked
package io.epochwatch.qc;

import org.jspecify.annotations.NullMarked;
