package io.epochwatch.qc.measure.geometry;

import io.epochwatch.gnss.Satellite;

/** Where a satellite stands in a station's sky. */
public record Direction(Satellite satellite, double azimuthDegrees, double elevationDegrees) {}
