package io.epochwatch.station;

import io.epochwatch.gnss.StationRecord;

/**
 * The ingester dropped epochs that the station had delivered. It comes before the first epoch after
 * the hole, which is therefore not the station's gap.
 */
public record PipelineLoss(long epochs) implements StationRecord {}
