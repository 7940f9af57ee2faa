/** Judges whether an RTK rover could use an RTCM 3 stream, and says what would harm some rovers. */
@NullMarked
package io.epochwatch.rtcm.rover;

import org.jspecify.annotations.NullMarked;
