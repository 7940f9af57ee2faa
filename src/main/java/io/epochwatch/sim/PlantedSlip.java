package io.epochwatch.sim;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.Map;

/**
 * A cycle slip that the simulator put into its data, which tests use as ground truth. It has the
 * first epoch that contains the slip, and the size in cycles on each affected signal.
 */
public record PlantedSlip(
    GpsTime time, Satellite satellite, double elevationDegrees, Map<Signal, Double> cycles) {}
