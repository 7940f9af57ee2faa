/** RTCM 3 (RTCM 10403.3): bytes to station records, and back. */
@NullMarked
package io.epochwatch.rtcm;

import org.jspecify.annotations.NullMarked;
