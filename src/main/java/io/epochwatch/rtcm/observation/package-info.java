/**
 * Decodes the RTCM 3 observation messages, both Multiple Signal Messages (MSM) and the legacy ones,
 * into code, phase, Doppler, C/N0 and loss-of-lock flags. It also encodes MSM.
 */
@NullMarked
package io.epochwatch.rtcm.observation;

import org.jspecify.annotations.NullMarked;
