/**
 * The health checks of signal reception: C/N0 drops, lost signals, obstructions, slip bursts and
 * multipath.
 */
@NullMarked
package io.epochwatch.qc.health.signal;

import org.jspecify.annotations.NullMarked;
