/** The observation messages, MSM and legacy, and their lock times. */
@NullMarked
package io.epochwatch.rtcm.observation;

import org.jspecify.annotations.NullMarked;
