/** Decodes and tracks the RTCM 3 messages that give a station's position and equipment. */
@NullMarked
package io.epochwatch.rtcm.metadata;

import org.jspecify.annotations.NullMarked;
