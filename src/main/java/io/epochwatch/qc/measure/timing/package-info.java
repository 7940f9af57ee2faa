/**
 * Checks the timing of a station's epochs: their order, interval and gaps, the rate of each
 * satellite system, and receivers that repeat old values under new time tags.
 */
@NullMarked
package io.epochwatch.qc.measure.timing;

import org.jspecify.annotations.NullMarked;
