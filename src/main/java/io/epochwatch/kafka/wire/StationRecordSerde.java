package io.epochwatch.kafka.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.proto.Packed.Columns;
import io.epochwatch.kafka.proto.Packed.EpochRecord;
import io.epochwatch.kafka.proto.Wire;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.PipelineLoss;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamDiagnostics;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Encodes and decodes the values of the topic {@code gnss.epochs}: epochs, ephemerides, metadata,
 * settings and heartbeats. Each value is one Protobuf message, defined in {@code records.proto}.
 * The class is thread-safe.
 */
public final class StationRecordSerde {
  /** The format that this release writes. It reads every earlier one. */
  public static final int SCHEMA = 1;

  // The Protobuf tags with which an epoch begins. Nearly every value is one, and takes a fast path.
  private static final byte SCHEMA_TAG = 0x08;
  private static final byte EPOCH_TAG = 0x12;

  private StationRecordSerde() {}

  public static byte[] toBytes(StationRecord record) {
    if (record instanceof Epoch epoch) {
      return EpochRecord.newBuilder()
          .setSchema(SCHEMA)
          .setEpoch(EpochWire.pack(epoch))
          .build()
          .toByteArray();
    }
    return toWire(record).toByteArray();
  }

  /**
   * Reads one value.
   *
   * @throws SerializationException if the bytes are damaged, foreign or of a later format
   */
  public static StationRecord fromBytes(byte[] bytes) {
    try {
      if (bytes.length > 2
          && bytes[0] == SCHEMA_TAG
          && bytes[1] == SCHEMA
          && bytes[2] == EPOCH_TAG) {
        return EpochWire.unpack(EpochRecord.parseFrom(bytes).getEpoch());
      }
      return fromWire(Wire.StationRecord.parseFrom(bytes));
    } catch (InvalidProtocolBufferException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw new SerializationException("not a station record: " + e.getMessage(), e);
    }
  }

  private static Wire.StationRecord toWire(StationRecord record) {
    Wire.StationRecord.Builder wire = Wire.StationRecord.newBuilder().setSchema(SCHEMA);
    if (record instanceof KeplerEphemeris ephemeris) {
      wire.setKeplerEphemeris(EphemerisWire.pack(ephemeris));
    } else if (record instanceof StateVectorEphemeris ephemeris) {
      wire.setStateVectorEphemeris(EphemerisWire.pack(ephemeris));
    } else if (record instanceof PreciseEphemeris ephemeris) {
      wire.setPreciseEphemeris(EphemerisWire.pack(ephemeris));
    } else if (record instanceof StationMetadata metadata) {
      wire.setMetadata(StationWire.pack(metadata));
    } else if (record instanceof StreamDiagnostics signs) {
      wire.setStreamSigns(StationWire.pack(signs));
    } else if (record instanceof StationSettings settings) {
      wire.setSettings(StationWire.pack(settings));
    } else if (record instanceof Heartbeat heartbeat) {
      wire.setHeartbeat(StationWire.pack(heartbeat));
    } else if (record instanceof PipelineLoss loss) {
      wire.setPipelineLoss(Wire.PipelineLoss.newBuilder().setEpochs(loss.epochs()));
    } else if (record instanceof AntennaModel model) {
      wire.setAntennaModel(ByteString.copyFrom(model.toBytes()));
    } else if (record instanceof AcceptNormal) {
      wire.setAcceptNormal(Wire.AcceptNormal.getDefaultInstance());
    } else {
      throw new AssertionError("no stored form for " + record.getClass());
    }
    return wire.build();
  }

  private static StationRecord fromWire(Wire.StationRecord wire)
      throws InvalidProtocolBufferException {
    if (wire.getSchema() < 1) {
      throw new SerializationException("not a station record: it names no format");
    }
    if (wire.getSchema() > SCHEMA) {
      throw new LaterRecordException(
          "the record has format " + wire.getSchema() + "; this release reads 1 to " + SCHEMA);
    }
    return switch (wire.getKindCase()) {
      case EPOCH -> EpochWire.unpack(Columns.parseFrom(wire.getEpoch().toByteString()));
      case KEPLER_EPHEMERIS -> EphemerisWire.unpack(wire.getKeplerEphemeris());
      case STATE_VECTOR_EPHEMERIS -> EphemerisWire.unpack(wire.getStateVectorEphemeris());
      case PRECISE_EPHEMERIS -> EphemerisWire.unpack(wire.getPreciseEphemeris());
      case METADATA -> StationWire.unpack(wire.getMetadata());
      case STREAM_SIGNS -> StationWire.unpack(wire.getStreamSigns());
      case SETTINGS -> StationWire.unpack(wire.getSettings());
      case HEARTBEAT -> StationWire.unpack(wire.getHeartbeat());
      case PIPELINE_LOSS -> new PipelineLoss(wire.getPipelineLoss().getEpochs());
      case ANTENNA_MODEL -> AntennaModel.fromBytes(wire.getAntennaModel().toByteArray());
      case ACCEPT_NORMAL -> new AcceptNormal();
      case KIND_NOT_SET ->
          throw new LaterRecordException("the record is of a kind that this release lacks");
    };
  }
}
