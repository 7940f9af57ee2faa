package io.epochwatch.kafka.wire;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.kafka.proto.Wire;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.Limit;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.RoverFault;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.station.StreamDiagnostics;
import io.epochwatch.station.StreamRates;
import io.epochwatch.text.Keyed;
import io.epochwatch.text.Text;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Converts a station's metadata, settings, stream diagnostics and heartbeats to and from their
 * Protobuf messages in {@code records.proto}, for {@link StationRecordSerde}.
 */
final class StationWire {
  private StationWire() {}

  static Wire.Metadata pack(StationMetadata metadata) {

    Wire.Metadata.Builder wire =
        Wire.Metadata.newBuilder()
            .setReceiverType(metadata.receiverType())
            .setReceiverFirmware(metadata.receiverFirmware())
            .setReceiverSerial(metadata.receiverSerial())
            .setAntennaType(metadata.antennaType())
            .setAntennaSerial(metadata.antennaSerial())
            .setApproximate(metadata.approximate())
            .setEccentricity(vector(metadata.eccentricity().asVector()));
    if (metadata.position() != null) {
      wire.setPosition(vector(metadata.position()));
    }
    return wire.build();
  }

  static StationMetadata unpack(Wire.Metadata wire) {
    Wire.Vector offset = wire.getEccentricity();
    return new StationMetadata(
        wire.getReceiverType(),
        wire.getReceiverFirmware(),
        wire.getReceiverSerial(),
        wire.getAntennaType(),
        wire.getAntennaSerial(),
        wire.hasPosition() ? vector(wire.getPosition()) : null,
        new Enu(offset.getX(), offset.getY(), offset.getZ()),
        wire.getApproximate());
  }

  static Wire.StreamSigns pack(StreamDiagnostics signs) {
    Wire.StreamSigns.Builder wire =
        Wire.StreamSigns.newBuilder()
            .setStationId(signs.stationId())
            .setPositionHeard(signs.positionHeard())
            .setPositionSilentSeconds(signs.positionSilentSeconds())
            .setPositionIntervalSeconds(signs.positionIntervalSeconds())
            .setPositionIsZero(signs.positionIsZero())
            .setSecondSource(signs.secondSource())
            .setRoverJudged(signs.rover().judged())
            .setSmoothedSystems(signs.rover().smoothedSystems());
    for (RoverFault fault : signs.rover().faults()) {
      wire.addRoverFaultsBuilder()
          .setKind(fault.kind().key())
          .setSystem(fault.system())
          .setDetail(fault.detail())
          .setSerious(fault.serious());
    }
    if (signs.rivalPosition() != null) {
      wire.setRivalPosition(vector(signs.rivalPosition()));
    }
    return wire.build();
  }

  /** A kind of fault that only a later release knows is left out. */
  static StreamDiagnostics unpack(Wire.StreamSigns wire) {
    List<RoverFault> faults = new ArrayList<>();
    for (Wire.StreamSigns.RoverFault fault : wire.getRoverFaultsList()) {
      RoverFault.Kind kind = Keyed.find(RoverFault.Kind.class, fault.getKind());
      if (kind != null) {
        faults.add(new RoverFault(kind, fault.getSystem(), fault.getDetail(), fault.getSerious()));
      }
    }
    return new StreamDiagnostics(
        wire.getStationId(),
        wire.getPositionHeard(),
        wire.getPositionSilentSeconds(),
        wire.getPositionIntervalSeconds(),
        wire.getPositionIsZero(),
        wire.hasRivalPosition() ? vector(wire.getRivalPosition()) : null,
        wire.getSecondSource(),
        new RoverVerdict(wire.getRoverJudged(), faults, wire.getSmoothedSystems()));
  }

  static Wire.Settings pack(StationSettings settings) {
    Wire.Settings.Builder wire =
        Wire.Settings.newBuilder()
            .setElevationMaskDegrees(settings.elevationMaskDegrees())
            .setSimulated(settings.simulated());
    if (settings.position() != null) {
      wire.setPosition(vector(settings.position()));
    }
    if (!settings.expected().isEmpty()) {
      wire.setExpected(pack(settings.expected()));
    }
    new TreeMap<>(settings.limits())
        .forEach((limit, value) -> wire.addLimitsBuilder().setKey(limit.key()).setValue(value));
    for (LocalDate day : settings.leapSeconds().daysAfter()) {
      wire.addLeapSecondDays(Math.toIntExact(day.toEpochDay()));
    }
    return wire.build();
  }

  /** A limit that only a later release knows is left out. */
  static StationSettings unpack(Wire.Settings wire) {
    Map<Limit, Double> limits = new EnumMap<>(Limit.class);
    for (Wire.Settings.Limit given : wire.getLimitsList()) {
      Limit limit = Keyed.find(Limit.class, given.getKey());
      if (limit != null) {
        limits.put(limit, given.getValue());
      }
    }
    return new StationSettings(
        wire.getElevationMaskDegrees(),
        wire.hasPosition() ? vector(wire.getPosition()) : null,
        limits,
        LeapSeconds.BUILT_IN.with(
            wire.getLeapSecondDaysList().stream().map(LocalDate::ofEpochDay).toList()),
        wire.getSimulated(),
        unpack(wire.getExpected()));
  }

  private static Wire.Expectation pack(Expectation expected) {
    Wire.Expectation.Builder wire =
        Wire.Expectation.newBuilder()
            .setAntennaType(expected.antennaType())
            .setReceiverType(expected.receiverType());
    if (expected.marker() != null) {
      wire.setMarker(vector(expected.marker()));
    }
    if (expected.eccentricity() != null) {
      wire.setEccentricity(vector(expected.eccentricity().asVector()));
    }
    return wire.build();
  }

  private static Expectation unpack(Wire.Expectation wire) {
    Wire.Vector offset = wire.getEccentricity();
    return new Expectation(
        wire.hasMarker() ? vector(wire.getMarker()) : null,
        wire.hasEccentricity() ? new Enu(offset.getX(), offset.getY(), offset.getZ()) : null,
        wire.getAntennaType(),
        wire.getReceiverType());
  }

  static Wire.Heartbeat pack(Heartbeat heartbeat) {
    StreamCounts counts = heartbeat.counts();
    Wire.Heartbeat.Builder wire = Wire.Heartbeat.newBuilder();
    StreamRates rates = counts.rates();
    if (rates != null) {
      wire.getRatesBuilder()
          .setBitsPerSecond(rates.bitsPerSecond())
          .addAllMessageTypes(rates.intervalSeconds().keySet())
          .addAllIntervalMillis(
              rates.intervalSeconds().values().stream()
                  .map(each -> Math.round(each * 1e3))
                  .toList());
    }
    return wire.setUnixMillis(heartbeat.timeMillis())
        .setCaster(heartbeat.caster())
        .setState(heartbeat.state().key())
        .setDetail(heartbeat.detail())
        .setSilentSeconds(heartbeat.silentSeconds())
        .setBytes(counts.bytes())
        .setSkippedBytes(counts.skippedBytes())
        .setCrcErrors(counts.crcErrors())
        .setSkippedFrames(counts.skippedFrames())
        .setUnknownSignals(counts.unknownSignals())
        .addAllMessageTypes(counts.messages().keySet())
        .addAllMessageCounts(counts.messages().values())
        .addAllNotices(counts.notices())
        .addAllLeftOutReasons(counts.leftOut().keySet())
        .addAllLeftOutCounts(counts.leftOut().values())
        .build();
  }

  /** A link state that only a later release knows is read as {@code BAD_RESPONSE}. */
  static Heartbeat unpack(Wire.Heartbeat wire) {
    LinkState state = Keyed.find(LinkState.class, wire.getState());
    SortedMap<Integer, Long> messages = new TreeMap<>();
    for (int i = 0; i < wire.getMessageTypesCount(); i++) {
      messages.put(wire.getMessageTypes(i), wire.getMessageCounts(i));
    }
    SortedMap<String, Long> leftOut = new TreeMap<>();
    for (int i = 0; i < wire.getLeftOutReasonsCount(); i++) {
      leftOut.put(wire.getLeftOutReasons(i), wire.getLeftOutCounts(i));
    }
    return new Heartbeat(
        wire.getUnixMillis(),
        wire.getCaster(),
        state == null ? LinkState.BAD_RESPONSE : state,
        state == null && wire.getDetail().isEmpty()
            ? Text.excerpt(wire.getState())
            : wire.getDetail(),
        wire.getSilentSeconds(),
        new StreamCounts(
            wire.getBytes(),
            wire.getSkippedBytes(),
            wire.getCrcErrors(),
            wire.getSkippedFrames(),
            wire.getUnknownSignals(),
            leftOut,
            messages,
            wire.getNoticesList(),
            wire.hasRates() ? unpack(wire.getRates()) : null));
  }

  private static StreamRates unpack(Wire.Heartbeat.Rates wire) {
    SortedMap<Integer, Double> intervals = new TreeMap<>();
    for (int i = 0; i < wire.getMessageTypesCount(); i++) {
      intervals.put(wire.getMessageTypes(i), wire.getIntervalMillis(i) / 1e3);
    }
    return new StreamRates(wire.getBitsPerSecond(), intervals);
  }

  static Wire.Vector vector(Vector3 vector) {
    return Wire.Vector.newBuilder().setX(vector.x()).setY(vector.y()).setZ(vector.z()).build();
  }

  static Vector3 vector(Wire.Vector wire) {
    return new Vector3(wire.getX(), wire.getY(), wire.getZ());
  }
}
