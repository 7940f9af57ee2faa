package io.epochwatch.sim;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.Map;

/** The truth about a slip: the first epoch that has it, and the cycles of each slipped signal. */
public record PlantedSlip(
    GpsTime time, Satellite satellite, double elevationDegrees, Map<Signal, Double> cycles) {}
