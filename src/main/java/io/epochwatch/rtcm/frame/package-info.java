/** The transport layer of RTCM 3: finding frames in a byte stream, their CRC and bit fields. */
@NullMarked
package io.epochwatch.rtcm.frame;

import org.jspecify.annotations.NullMarked;
