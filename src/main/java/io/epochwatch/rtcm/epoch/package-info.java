/** Gathers observation frames into epochs, and dates them. */
@NullMarked
package io.epochwatch.rtcm.epoch;

import org.jspecify.annotations.NullMarked;
