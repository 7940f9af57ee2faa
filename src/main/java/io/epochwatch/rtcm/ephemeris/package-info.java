/** Decodes and encodes the RTCM 3 messages that carry broadcast ephemerides. */
@NullMarked
package io.epochwatch.rtcm.ephemeris;

import org.jspecify.annotations.NullMarked;
