/**
 * Computes a station's position from its codes, compares it with the declared position, and chooses
 * the position that the other measurements use.
 */
@NullMarked
package io.epochwatch.qc.measure.position;

import org.jspecify.annotations.NullMarked;
