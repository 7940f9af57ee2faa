/** Detects changes in what a station declares about its receiver, antenna and coordinates. */
@NullMarked
package io.epochwatch.qc.measure.metadata;

import org.jspecify.annotations.NullMarked;
