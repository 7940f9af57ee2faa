package io.epochwatch.kafka.wire;

import static io.epochwatch.kafka.wire.StationWire.vector;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.kafka.proto.Wire;

/**
 * Converts Keplerian, state-vector and precise ephemerides to and from their Protobuf messages in
 * {@code records.proto}, for {@link StationRecordSerde}.
 */
final class EphemerisWire {
  private EphemerisWire() {}

  static Wire.KeplerEphemeris pack(KeplerEphemeris ephemeris) {
    KeplerEphemeris.Clock clock = ephemeris.clock();
    KeplerEphemeris.Elements elements = ephemeris.elements();
    KeplerEphemeris.Harmonics harmonics = ephemeris.harmonics();
    return Wire.KeplerEphemeris.newBuilder()
        .setSatellite(ephemeris.satellite().toString())
        .setMessage(ephemeris.message().name())
        .setToe(ephemeris.referenceTime().nanos())
        .setIssue(ephemeris.issue())
        .setHealth(ephemeris.health())
        .setAccuracy(ephemeris.accuracyMeters())
        .setToc(clock.referenceTime().nanos())
        .setClockIssue(clock.issue())
        .setAf0(clock.bias())
        .setAf1(clock.drift())
        .setAf2(clock.driftRate())
        .setGroupDelay(clock.groupDelay())
        .setSecondGroupDelay(clock.secondGroupDelay())
        .setSqrtA(elements.sqrtSemiMajorAxis())
        .setE(elements.eccentricity())
        .setI0(elements.inclination())
        .setIDot(elements.inclinationRate())
        .setOmega0(elements.ascendingNode())
        .setOmegaDot(elements.ascendingNodeRate())
        .setOmega(elements.argumentOfPerigee())
        .setM0(elements.meanAnomaly())
        .setDeltaN(elements.meanMotionCorrection())
        .setCuc(harmonics.cuc())
        .setCus(harmonics.cus())
        .setCrc(harmonics.crc())
        .setCrs(harmonics.crs())
        .setCic(harmonics.cic())
        .setCis(harmonics.cis())
        .build();
  }

  static KeplerEphemeris unpack(Wire.KeplerEphemeris wire) {
    return new KeplerEphemeris(
        Satellite.parse(wire.getSatellite()),
        KeplerEphemeris.Message.valueOf(wire.getMessage()),
        new GpsTime(wire.getToe()),
        wire.getIssue(),
        wire.getHealth(),
        wire.getAccuracy(),
        new KeplerEphemeris.Clock(
            new GpsTime(wire.getToc()),
            wire.getClockIssue(),
            wire.getAf0(),
            wire.getAf1(),
            wire.getAf2(),
            wire.getGroupDelay(),
            wire.getSecondGroupDelay()),
        new KeplerEphemeris.Elements(
            wire.getSqrtA(),
            wire.getE(),
            wire.getI0(),
            wire.getIDot(),
            wire.getOmega0(),
            wire.getOmegaDot(),
            wire.getOmega(),
            wire.getM0(),
            wire.getDeltaN()),
        new KeplerEphemeris.Harmonics(
            wire.getCuc(),
            wire.getCus(),
            wire.getCrc(),
            wire.getCrs(),
            wire.getCic(),
            wire.getCis()));
  }

  static Wire.PreciseEphemeris pack(PreciseEphemeris ephemeris) {
    return Wire.PreciseEphemeris.newBuilder()
        .setSatellite(ephemeris.satellite().toString())
        .setReferenceTime(ephemeris.referenceTime().nanos())
        .setReach(ephemeris.reachSeconds())
        .addAllTerms(ephemeris.terms().stream().map(term -> vector(term)).toList())
        .setClockBias(ephemeris.clockBias())
        .setClockDrift(ephemeris.clockDrift())
        .build();
  }

  static PreciseEphemeris unpack(Wire.PreciseEphemeris wire) {
    return new PreciseEphemeris(
        Satellite.parse(wire.getSatellite()),
        new GpsTime(wire.getReferenceTime()),
        wire.getReach(),
        wire.getTermsList().stream().map(term -> vector(term)).toList(),
        wire.getClockBias(),
        wire.getClockDrift());
  }

  static Wire.StateVectorEphemeris pack(StateVectorEphemeris ephemeris) {
    return Wire.StateVectorEphemeris.newBuilder()
        .setSatellite(ephemeris.satellite().toString())
        .setReferenceTime(ephemeris.referenceTime().nanos())
        .setIssue(ephemeris.issue())
        .setHealth(ephemeris.health())
        .setChannel(ephemeris.channel())
        .setPosition(vector(ephemeris.position()))
        .setVelocity(vector(ephemeris.velocity()))
        .setAcceleration(vector(ephemeris.acceleration()))
        .setClockBias(ephemeris.clockBias())
        .setClockDrift(ephemeris.clockDrift())
        .build();
  }

  static StateVectorEphemeris unpack(Wire.StateVectorEphemeris wire) {
    return new StateVectorEphemeris(
        Satellite.parse(wire.getSatellite()),
        new GpsTime(wire.getReferenceTime()),
        wire.getIssue(),
        wire.getHealth(),
        wire.getChannel(),
        vector(wire.getPosition()),
        vector(wire.getVelocity()),
        vector(wire.getAcceleration()),
        wire.getClockBias(),
        wire.getClockDrift());
  }
}
