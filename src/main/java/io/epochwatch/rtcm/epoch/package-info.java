/**
 * Groups RTCM observation frames into epochs and finds their full dates. It also drops the frames
 * that are repeated, wrongly tagged or sent by a second receiver.
 */
@NullMarked
package io.epochwatch.rtcm.epoch;

import org.jspecify.annotations.NullMarked;
