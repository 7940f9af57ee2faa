/** Whether the antenna moves, from what the broadcast model leaves of the phases. */
@NullMarked
package io.epochwatch.qc.measure.movement;

import org.jspecify.annotations.NullMarked;
