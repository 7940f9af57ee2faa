package io.epochwatch.station;

import io.epochwatch.gnss.StationRecord;

/**
 * Reports that the ingester dropped epochs which the station had delivered, for example because its
 * buffer filled while Kafka was down. The record comes just before the next epoch, so that the
 * checks do not count the missing epochs as the station's gap.
 */
public record PipelineLoss(long epochs) implements StationRecord {}
