package io.epochwatch.orbit;

import io.epochwatch.gnss.Vector3;

/**
 * Where a satellite is at one instant, in the Earth-fixed frame of that instant.
 *
 * @param clockSeconds how far its clock is ahead, with relativity and without group delay
 */
public record SatelliteState(Vector3 position, Vector3 velocity, double clockSeconds) {}
