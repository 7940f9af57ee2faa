/** Frames, their CRC and their bit fields. */
@NullMarked
package io.epochwatch.rtcm.frame;

import org.jspecify.annotations.NullMarked;
