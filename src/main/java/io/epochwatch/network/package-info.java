/**
 * Analyses that compare the stations of a network with each other, in contrast to {@code qc}, which
 * checks one station at a time.
 */
@NullMarked
package io.epochwatch.network;

import org.jspecify.annotations.NullMarked;
