/** Whether the strength that a receiver gives is C/N0 in dB-Hz. */
@NullMarked
package io.epochwatch.qc.measure.strength;

import org.jspecify.annotations.NullMarked;
