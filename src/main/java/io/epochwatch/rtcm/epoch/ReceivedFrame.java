package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.observation.ObservationFrame;

/** An observation frame on its way to an epoch, with the time at which it came. */
record ReceivedFrame(ObservationFrame frame, long arrivalMillis) {}
