package io.epochwatch.kafka.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.kafka.proto.Packed.Columns;

/**
 * Converts an epoch to and from the Protobuf message that is stored on {@code gnss.epochs}. To save
 * space, each value is stored as its difference from a prediction made from earlier values of the
 * same epoch. {@code records.proto} defines the predictions. Unlike with {@link EpochDeltaCodec},
 * each record can be decoded alone.
 */
final class EpochWire {
  private static final int NO_CODE = 1;
  private static final int NO_PHASE = 2;
  private static final int NO_DOPPLER = 4;
  private static final int NO_CN0 = 8;
  private static final int FLAGS_SHIFT = 4;
  private static final int ATTRIBUTES = 26;
  private static final int USUAL_BYTES = 4;

  private static final ThreadLocal<EpochBuilder> BUILDERS =
      ThreadLocal.withInitial(EpochBuilder::new);

  private EpochWire() {}

  static Columns pack(Epoch epoch) {
    Packer packer = new Packer(epoch);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      packer.satellite(slot);
    }
    return packer.finish();
  }

  static Epoch unpack(Columns wire) {
    Unpacker unpacker = new Unpacker(wire);
    int index = 0;
    Varints rowCounts = new Varints(wire.getRowCounts());
    for (Varints steps = new Varints(wire.getSatelliteSteps()); steps.hasNext(); ) {
      index += (int) steps.next();
      unpacker.satellite(Satellite.ofIndex(index), (int) rowCounts.next());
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
    private final Varints steps;
    private final Varints rowCounts;
    private final Varints channels;
    private final Varints flags;
    private final Varints codes;
    private final Varints phases;
    private final Varints dopplers;
    private final Varints cn0s;
    private final byte[] signals;
    private int satelliteIndex;

    Packer(Epoch epoch) {
      this.epoch = epoch;
      this.signals = new byte[epoch.rowCount()];
      steps = new Varints(epoch.satelliteCount());
      rowCounts = new Varints(epoch.satelliteCount());
      channels = new Varints(epoch.satelliteCount());
      flags = new Varints(signals.length);
      codes = new Varints(USUAL_BYTES * signals.length);
      phases = new Varints(USUAL_BYTES * signals.length);
      dopplers = new Varints(USUAL_BYTES * signals.length);
      cn0s = new Varints(USUAL_BYTES * signals.length);
    }

    void satellite(int slot) {
      Satellite satellite = epoch.satellite(slot);
      steps.add(satellite.index() - satelliteIndex);
      satelliteIndex = satellite.index();
      rowCounts.add(epoch.endRow(slot) - epoch.firstRow(slot));
      int channel = Signal.NO_CHANNEL;
      if (satellite.system() == GnssSystem.GLONASS) {
        channel = epoch.channel(slot);
        channels.addSigned(channel);
      }
      doppler = 0;
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        Signal signal = epoch.signal(row);
        signals[row] = (byte) (ATTRIBUTES * (signal.band() - 1) + signal.attribute() - 'A');
        flags.add(epoch.flags(row) << FLAGS_SHIFT | values(row, carrierHz(signal, channel)));
      }
    }

    /** Adds the row's values and returns the bits of those that it lacks. */
    private int values(int row, double carrierHz) {
      int absent = NO_CODE | NO_PHASE | NO_DOPPLER | NO_CN0;
      if (epoch.hasCode(row)) {
        long value = thousandths(epoch.codeMeters(row));
        codes.addSigned(value - code);
        code = value;
        absent ^= NO_CODE;
      }
      if (epoch.hasPhase(row)) {
        phases.addSigned(thousandths(epoch.phaseCycles(row)) - phase(carrierHz));
        absent ^= NO_PHASE;
      }
      if (!Double.isNaN(epoch.dopplerHz(row))) {
        long value = thousandths(epoch.dopplerHz(row));
        dopplers.addSigned(value - doppler(carrierHz));
        doppler = value;
        dopplerCarrierHz = carrierHz;
        absent ^= NO_DOPPLER;
      }
      if (!Double.isNaN(epoch.cn0DbHz(row))) {
        long value = thousandths(epoch.cn0DbHz(row));
        cn0s.addSigned(value - cn0);
        cn0 = value;
        absent ^= NO_CN0;
      }
      return absent;
    }

    Columns finish() {
      return Columns.newBuilder()
          .setTime(epoch.time().nanos())
          .setArrivalUnixMillis(epoch.arrivalMillis())
          .setSignals(UnsafeByteOperations.unsafeWrap(signals))
          .setSatelliteSteps(steps.packed())
          .setRowCounts(rowCounts.packed())
          .setGlonassChannels(channels.packed())
          .setFlags(flags.packed())
          .setCode(codes.packed())
          .setPhase(phases.packed())
          .setDoppler(dopplers.packed())
          .setCn0(cn0s.packed())
          .build();
    }

    private static long thousandths(double value) {
      return Math.round(value * 1000);
    }
  }

  private static final class Unpacker extends Predictions {
    private final Columns wire;
    private final ByteString signals;
    private final EpochBuilder builder = BUILDERS.get();
    private final Varints channels;
    private final Varints rowFlags;
    private final Varints codes;
    private final Varints phases;
    private final Varints dopplers;
    private final Varints cn0s;
    private int row;

    Unpacker(Columns wire) {
      this.wire = wire;
      this.signals = wire.getSignals();
      channels = new Varints(wire.getGlonassChannels());
      rowFlags = new Varints(wire.getFlags());
      codes = new Varints(wire.getCode());
      phases = new Varints(wire.getPhase());
      dopplers = new Varints(wire.getDoppler());
      cn0s = new Varints(wire.getCn0());
      builder.clear();
    }

    void satellite(Satellite satellite, int rowCount) {
      int channel = Signal.NO_CHANNEL;
      if (satellite.system() == GnssSystem.GLONASS) {
        channel = (int) channels.nextSigned();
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
        values(satellite, signal, carrierHz(signal, channel), (int) rowFlags.next());
      }
    }

    private void values(Satellite satellite, Signal signal, double carrierHz, int flags) {
      double codeMeters = Double.NaN;
      double phaseCycles = Double.NaN;
      double dopplerHz = Double.NaN;
      double cn0DbHz = Double.NaN;
      if ((flags & NO_CODE) == 0) {
        code += codes.nextSigned();
        codeMeters = code / 1000.0;
      }
      if ((flags & NO_PHASE) == 0) {
        phaseCycles = (phase(carrierHz) + phases.nextSigned()) / 1000.0;
      }
      if ((flags & NO_DOPPLER) == 0) {
        doppler = doppler(carrierHz) + dopplers.nextSigned();
        dopplerCarrierHz = carrierHz;
        dopplerHz = doppler / 1000.0;
      }
      if ((flags & NO_CN0) == 0) {
        cn0 += cn0s.nextSigned();
        cn0DbHz = cn0 / 1000.0;
      }
      builder.add(
          satellite, signal, codeMeters, phaseCycles, dopplerHz, cn0DbHz, flags >>> FLAGS_SHIFT);
    }

    Epoch finish() {
      if (row != signals.size()
          || codes.hasNext()
          || phases.hasNext()
          || dopplers.hasNext()
          || cn0s.hasNext()) {
        throw new IllegalArgumentException("the epoch has more values than rows");
      }
      return builder.build(new GpsTime(wire.getTime()), wire.getArrivalUnixMillis());
    }
  }
}
