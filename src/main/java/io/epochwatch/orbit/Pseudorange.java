package io.epochwatch.orbit;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;

/**
 * One satellite's code, ready for positioning.
 *
 * @param sentFrom the satellite's position when it sent the signal
 * @param meters the code, free of the satellite's clock and group delay
 * @param ionosphereFactor its ionospheric delay as a multiple of L1's; zero if ionosphere-free
 * @param fallback whether it is of its system's second {@link CodeChoice}, which has its own clock
 */
public record Pseudorange(
    Satellite satellite,
    Vector3 sentFrom,
    double meters,
    double ionosphereFactor,
    boolean fallback) {}
