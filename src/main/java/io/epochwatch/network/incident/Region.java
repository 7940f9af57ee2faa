package io.epochwatch.network.incident;

/** A circle on the Earth that contains the stations of an interference or ionosphere incident. */
public record Region(double latitudeDegrees, double longitudeDegrees, double radiusKilometers) {}
