package io.epochwatch.network.incident;

/** A circle on the Earth that holds an incident's stations. */
public record Region(double latitudeDegrees, double longitudeDegrees, double radiusKilometers) {}
