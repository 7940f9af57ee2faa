package io.epochwatch.gnss;

/**
 * The broadcast model of GLONASS and SBAS: an Earth-fixed state in metres and seconds.
 *
 * @param channel the GLONASS frequency channel; {@link Signal#NO_CHANNEL} for SBAS
 * @param clockBias −τn, or aGf0
 * @param clockDrift γn, or aGf1
 */
public record StateVectorEphemeris(
    Satellite satellite,
    GpsTime referenceTime,
    int issue,
    int health,
    int channel,
    Vector3 position,
    Vector3 velocity,
    Vector3 acceleration,
    double clockBias,
    double clockDrift)
    implements Ephemeris {}
