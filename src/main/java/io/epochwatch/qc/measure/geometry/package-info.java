/**
 * Computes each satellite's azimuth, elevation and modelled range as seen from a station. It caches
 * short pieces of the orbits, because evaluating an ephemeris at every epoch would be too slow.
 */
@NullMarked
package io.epochwatch.qc.measure.geometry;

import org.jspecify.annotations.NullMarked;
