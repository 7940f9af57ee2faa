package io.epochwatch.orbit;

/** The dilutions of precision: GDOP, PDOP, HDOP and VDOP. */
public record Dop(double geometric, double position, double horizontal, double vertical) {}
