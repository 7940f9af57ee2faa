/** Holds each station's latest solution for its coordinates, and their series, in memory. */
@NullMarked
package io.epochwatch.serve.coordinates;

import org.jspecify.annotations.NullMarked;
