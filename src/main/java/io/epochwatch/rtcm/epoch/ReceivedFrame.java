package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.observation.ObservationFrame;

/**
 * An RTCM observation frame with its arrival time in Unix milliseconds. The stages that buffer
 * frames keep the two together, so that buffering does not change the measured latency.
 */
record ReceivedFrame(ObservationFrame frame, long arrivalMillis) {}
