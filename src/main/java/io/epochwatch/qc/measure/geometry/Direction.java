package io.epochwatch.qc.measure.geometry;

import io.epochwatch.gnss.Satellite;

/** A satellite's azimuth and elevation as seen from a station. */
public record Direction(Satellite satellite, double azimuthDegrees, double elevationDegrees) {}
