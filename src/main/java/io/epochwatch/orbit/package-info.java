/** Broadcast orbits and clocks, the shape of the Earth, the atmosphere and point positioning. */
@NullMarked
package io.epochwatch.orbit;

import org.jspecify.annotations.NullMarked;
