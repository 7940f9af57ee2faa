/** The ephemeris messages. */
@NullMarked
package io.epochwatch.rtcm.ephemeris;

import org.jspecify.annotations.NullMarked;
