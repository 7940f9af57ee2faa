package io.epochwatch.orbit;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;

/**
 * One satellite's code observation with the satellite's position, as input to {@link
 * PointPositioning}.
 *
 * @param sentFrom the satellite's ECEF position when it sent the signal
 * @param velocity its ECEF velocity in metres a second, which only {@link TimeTagError} needs
 * @param meters the code, corrected for the satellite's clock and group delay
 * @param ionosphereFactor its ionospheric delay as a multiple of L1's; zero if ionosphere-free
 * @param fallback whether it uses its system's second {@link CodeChoice}, which has its own clock
 * @param biasSigmaMeters the standard deviation of a group delay that could not be corrected
 */
public record Pseudorange(
    Satellite satellite,
    Vector3 sentFrom,
    Vector3 velocity,
    double meters,
    double ionosphereFactor,
    boolean fallback,
    double biasSigmaMeters) {}
