package io.epochwatch.kafka;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.kafka.proto.Wire;

/** Packs an epoch as differences from predictions; {@code records.proto} defines them. */
final class EpochWire {
  private static final int NO_CODE = 1;
  private static final int NO_PHASE = 2;
  private static final int NO_DOPPLER = 4;
  private static final int NO_CN0 = 8;
  private static final int FLAGS_SHIFT = 4;
  private static final int ATTRIBUTES = 26;

  private static final ThreadLocal<EpochBuilder> BUILDERS =
      ThreadLocal.withInitial(EpochBuilder::new);

  private EpochWire() {}

  static Wire.Epoch pack(Epoch epoch) {
    Packer packer = new Packer(epoch);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      packer.satellite(slot);
    }
    return packer.finish();
  }

  static Epoch unpack(Wire.Epoch wire) {
    Unpacker unpacker = new Unpacker(wire);
    int index = 0;
    for (int slot = 0; slot < wire.getSatelliteStepsCount(); slot++) {
      index += wire.getSatelliteSteps(slot);
      unpacker.satellite(Satellite.ofIndex(index), wire.getRowCounts(slot));
    }
    return unpacker.finish();
  }

  /** The last values seen, in thousandths, from which both directions predict the next. */
  private static class Predictions {
    long code;
    long doppler;
    double dopplerCarrierHz = 1;
    long cn0;

    long phase(double carrierHz) {
      return Math.round((double) code * (carrierHz / Physics.SPEED_OF_LIGHT));
    }

    long doppler(double carrierHz) {
      return Math.round((double) doppler * (carrierHz / dopplerCarrierHz));
    }

    static double carrierHz(Signal signal, int channel) {
      return signal.frequencyHz(channel == Signal.NO_CHANNEL ? 0 : channel);
    }
  }

  private static final class Packer extends Predictions {
    private final Epoch epoch;
    private final Wire.Epoch.Builder wire = Wire.Epoch.newBuilder();
    private final byte[] signals;
    private int satelliteIndex;

    Packer(Epoch epoch) {
      this.epoch = epoch;
      this.signals = new byte[epoch.rowCount()];
    }

    void satellite(int slot) {
      Satellite satellite = epoch.satellite(slot);
      wire.addSatelliteSteps(satellite.index() - satelliteIndex);
      satelliteIndex = satellite.index();
      wire.addRowCounts(epoch.endRow(slot) - epoch.firstRow(slot));
      int channel = Signal.NO_CHANNEL;
      if (satellite.system() == GnssSystem.GLONASS) {
        channel = epoch.channel(slot);
        wire.addGlonassChannels(channel);
      }
      doppler = 0;
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        Signal signal = epoch.signal(row);
        signals[row] = (byte) (ATTRIBUTES * (signal.band() - 1) + signal.attribute() - 'A');
        wire.addFlags(epoch.flags(row) << FLAGS_SHIFT | values(row, carrierHz(signal, channel)));
      }
    }

    /** Adds the row's values and returns the bits of those that it lacks. */
    private int values(int row, double carrierHz) {
      int absent = NO_CODE | NO_PHASE | NO_DOPPLER | NO_CN0;
      if (epoch.hasCode(row)) {
        long value = thousandths(epoch.codeMeters(row));
        wire.addCode(value - code);
        code = value;
        absent ^= NO_CODE;
      }
      if (epoch.hasPhase(row)) {
        wire.addPhase(thousandths(epoch.phaseCycles(row)) - phase(carrierHz));
        absent ^= NO_PHASE;
      }
      if (!Double.isNaN(epoch.dopplerHz(row))) {
        long value = thousandths(epoch.dopplerHz(row));
        wire.addDoppler(value - doppler(carrierHz));
        doppler = value;
        dopplerCarrierHz = carrierHz;
        absent ^= NO_DOPPLER;
      }
      if (!Double.isNaN(epoch.cn0DbHz(row))) {
        long value = thousandths(epoch.cn0DbHz(row));
        wire.addCn0(value - cn0);
        cn0 = value;
        absent ^= NO_CN0;
      }
      return absent;
    }

    Wire.Epoch finish() {
      return wire.setTime(epoch.time().nanos())
          .setArrivalUnixMillis(epoch.arrivalMillis())
          .setSignals(UnsafeByteOperations.unsafeWrap(signals))
          .build();
    }

    private static long thousandths(double value) {
      return Math.round(value * 1000);
    }
  }

  private static final class Unpacker extends Predictions {
    private final Wire.Epoch wire;
    private final ByteString signals;
    private final EpochBuilder builder = BUILDERS.get();
    private int row;
    private int channels;
    private int codes;
    private int phases;
    private int dopplers;
    private int cn0s;

    Unpacker(Wire.Epoch wire) {
      this.wire = wire;
      this.signals = wire.getSignals();
      builder.clear();
    }

    void satellite(Satellite satellite, int rowCount) {
      int channel = Signal.NO_CHANNEL;
      if (satellite.system() == GnssSystem.GLONASS) {
        channel = wire.getGlonassChannels(channels++);
        builder.channel(satellite, channel);
      }
      doppler = 0;
      for (int i = 0; i < rowCount; i++, row++) {
        int number = signals.byteAt(row) & 0xff;
        char attribute = (char) ('A' + number % ATTRIBUTES);
        Signal signal = Signal.find(satellite.system(), number / ATTRIBUTES + 1, attribute);
        if (signal == null) {
          throw new IllegalArgumentException(satellite + " has no signal number " + number);
        }
        values(satellite, signal, carrierHz(signal, channel), wire.getFlags(row));
      }
    }

    private void values(Satellite satellite, Signal signal, double carrierHz, int flags) {
      double codeMeters = Double.NaN;
      double phaseCycles = Double.NaN;
      double dopplerHz = Double.NaN;
      double cn0DbHz = Double.NaN;
      if ((flags & NO_CODE) == 0) {
        code += wire.getCode(codes++);
        codeMeters = code / 1000.0;
      }
      if ((flags & NO_PHASE) == 0) {
        phaseCycles = (phase(carrierHz) + wire.getPhase(phases++)) / 1000.0;
      }
      if ((flags & NO_DOPPLER) == 0) {
        doppler = doppler(carrierHz) + wire.getDoppler(dopplers++);
        dopplerCarrierHz = carrierHz;
        dopplerHz = doppler / 1000.0;
      }
      if ((flags & NO_CN0) == 0) {
        cn0 += wire.getCn0(cn0s++);
        cn0DbHz = cn0 / 1000.0;
      }
      builder.add(
          satellite, signal, codeMeters, phaseCycles, dopplerHz, cn0DbHz, flags >>> FLAGS_SHIFT);
    }

    Epoch finish() {
      if (row != signals.size()
          || codes != wire.getCodeCount()
          || phases != wire.getPhaseCount()
          || dopplers != wire.getDopplerCount()
          || cn0s != wire.getCn0Count()) {
        throw new IllegalArgumentException("the epoch has more values than rows");
      }
      return builder.build(new GpsTime(wire.getTime()), wire.getArrivalUnixMillis());
    }
  }
}
