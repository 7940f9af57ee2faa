package io.epochwatch.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.PipelineLoss;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.station.StreamDiagnostics;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Prints a station record as the {@code expected.json} files of {@link StoredFormatsTest} spell it.
 * The names and fields are those of the releases and are written out here, so a record can be
 * renamed or extended without touching the fixtures. A field that the fixtures lack is checked to
 * have read as empty.
 */
final class ReleasedFields {
  private ReleasedFields() {}

  static String print(StationRecord record) {
    if (record instanceof Heartbeat heartbeat) {
      return heartbeat(heartbeat);
    } else if (record instanceof AcceptNormal) {
      return "AcceptNormal[]";
    } else if (record instanceof PipelineLoss loss) {
      return String.format(Locale.ROOT, "PipelineLoss[epochs=%s]", loss.epochs());
    } else if (record instanceof StreamDiagnostics diagnostics) {
      return diagnostics(diagnostics) + rover(diagnostics.rover());
    } else if (record instanceof AntennaModel model) {
      return String.format(
          Locale.ROOT,
          "AntennaModel[%s, %.4f m at 45°]",
          model.type(),
          model.phaseCentres().get(0).correctionMeters(0, 45));
    } else if (record instanceof PreciseEphemeris orbit) {
      return preciseEphemeris(orbit);
    } else if (record instanceof StationMetadata metadata) {
      return metadata(metadata);
    }
    throw new AssertionError("no released fields are listed for " + record.getClass());
  }

  private static String heartbeat(Heartbeat heartbeat) {
    return String.format(
        Locale.ROOT,
        "Heartbeat[timeMillis=%s, caster=%s, state=%s, detail=%s, silentSeconds=%s, counts=%s]",
        heartbeat.timeMillis(),
        heartbeat.caster(),
        heartbeat.state(),
        heartbeat.detail(),
        heartbeat.silentSeconds(),
        counts(heartbeat.counts()));
  }

  private static String counts(StreamCounts counts) {
    assertThat(counts.leftOut()).isEmpty();
    return String.format(
        Locale.ROOT,
        "StreamCounts[bytes=%s, skippedBytes=%s, crcErrors=%s, skippedFrames=%s,"
            + " unknownSignals=%s, messages=%s, notices=%s]",
        counts.bytes(),
        counts.skippedBytes(),
        counts.crcErrors(),
        counts.skippedFrames(),
        counts.unknownSignals(),
        counts.messages(),
        counts.notices());
  }

  private static String diagnostics(StreamDiagnostics diagnostics) {
    return String.format(
        Locale.ROOT,
        "StreamSigns[stationId=%s, positionHeard=%s, positionSilentSeconds=%s,"
            + " positionIntervalSeconds=%s, positionIsZero=%s, rivalPosition=%s, secondSource=%s]",
        diagnostics.stationId(),
        diagnostics.positionHeard(),
        diagnostics.positionSilentSeconds(),
        diagnostics.positionIntervalSeconds(),
        diagnostics.positionIsZero(),
        vector(diagnostics.rivalPosition()),
        diagnostics.secondSource());
  }

  /** Empty for the records of formats 1 and 2, which had no verdict. */
  private static String rover(RoverVerdict verdict) {
    return verdict.equals(RoverVerdict.UNKNOWN)
        ? ""
        : String.format(
            Locale.ROOT,
            " rover[%s, smoothed=%s]",
            verdict.faults().stream()
                .map(fault -> fault.kind().key() + " " + fault.system())
                .toList(),
            verdict.smoothedSystems());
  }

  private static String preciseEphemeris(PreciseEphemeris orbit) {
    return String.format(
        Locale.ROOT,
        "PreciseEphemeris[satellite=%s, referenceTime=%s, reachSeconds=%s, terms=%s,"
            + " clockBias=%s, clockDrift=%s]",
        orbit.satellite(),
        orbit.referenceTime(),
        orbit.reachSeconds(),
        orbit.terms().stream().map(ReleasedFields::vector).toList(),
        orbit.clockBias(),
        orbit.clockDrift());
  }

  private static String metadata(StationMetadata metadata) {
    assertThat(metadata.approximate()).isFalse();
    Enu eccentricity = metadata.eccentricity();
    return String.format(
        Locale.ROOT,
        "StationMetadata[receiverType=%s, receiverFirmware=%s, receiverSerial=%s, antennaType=%s,"
            + " antennaSerial=%s, position=%s, eccentricity=Enu[east=%s, north=%s, up=%s]]",
        metadata.receiverType(),
        metadata.receiverFirmware(),
        metadata.receiverSerial(),
        metadata.antennaType(),
        metadata.antennaSerial(),
        vector(metadata.position()),
        eccentricity.east(),
        eccentricity.north(),
        eccentricity.up());
  }

  private static String vector(@Nullable Vector3 vector) {
    return vector == null
        ? "null"
        : String.format(
            Locale.ROOT, "Vector3[x=%s, y=%s, z=%s]", vector.x(), vector.y(), vector.z());
  }
}
