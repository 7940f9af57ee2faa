/**
 * Decodes RTCM 3 (RTCM 10403.3) streams into station records, and encodes records as RTCM 3. Start
 * at {@link io.epochwatch.rtcm.RtcmDecoder}, which lists the stages.
 */
@NullMarked
package io.epochwatch.rtcm;

import org.jspecify.annotations.NullMarked;
