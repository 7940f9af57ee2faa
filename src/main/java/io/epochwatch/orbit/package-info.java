/**
 * Standard GNSS geodesy: satellite positions and clocks from broadcast and SP3 orbits, WGS 84
 * coordinates, models of the troposphere and ionosphere, and single point positioning.
 */
@NullMarked
package io.epochwatch.orbit;

import org.jspecify.annotations.NullMarked;
