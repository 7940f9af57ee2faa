/**
 * Detects and measures movements of the antenna from time-differenced carrier phase (TDCP). Start
 * reading at {@link io.epochwatch.qc.measure.movement.TdcpMovementDetector}. The method and its
 * limits are described in {@code docs/methods/movement.md}.
 *
 * <p>A <i>tick</i> is the unit of time in this package: one epoch, or one second of faster data.
 */
@NullMarked
package io.epochwatch.qc.measure.movement;

import org.jspecify.annotations.NullMarked;
