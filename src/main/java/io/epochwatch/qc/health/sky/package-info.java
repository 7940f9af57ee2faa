/**
 * The sky baseline: what a station normally receives from each direction, kept in a grid of azimuth
 * and elevation.
 */
@NullMarked
package io.epochwatch.qc.health.sky;

import org.jspecify.annotations.NullMarked;
