/** Recognises signal strengths that are in a receiver's own units and not C/N0 in dB-Hz. */
@NullMarked
package io.epochwatch.qc.measure.strength;

import org.jspecify.annotations.NullMarked;
