package io.epochwatch.qc.event;

import io.epochwatch.gnss.GpsTime;

/**
 * Missing epochs, dated at the first epoch after them.
 *
 * @param seconds between the epochs on either side
 */
public record Gap(GpsTime time, double seconds, long missedEpochs) implements Finding {}
