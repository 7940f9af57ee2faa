package io.epochwatch.kafka.wire;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.SatelliteTable;
import io.epochwatch.gnss.Signal;
import io.epochwatch.kafka.wire.ExpGolombCoder.Bits;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Compresses one station's consecutive epochs without loss, by storing each as its differences from
 * the previous one. The processor uses it for the epochs in its state store, where they take less
 * than half of their usual bytes. The codec is stateful: epochs must be unpacked in the order in
 * which they were packed, and one that has unpacked some can go on to pack the next.
 *
 * <p>Stored state depends on every detail of the format:
 *
 * <ol>
 *   <li>The epoch's time and its arrival time, in 64 bits each. All that follows is coded by {@link
 *       ExpGolombCoder}.
 *   <li>The number of satellites.
 *   <li>For each satellite, the step from the previous satellite's index, and the number of rows
 *       (signals). Zero rows means the same layout as in the previous epoch. Otherwise the
 *       frequency channel follows.
 *   <li>For each row of a new layout, its band, attribute and shape. The shape has one bit for each
 *       value that is present, and above those the row's flags.
 *   <li>For each row, its values in thousandths, minus what the {@link Predictor} expects.
 * </ol>
 */
public final class EpochDeltaCodec {
  /** Up to here a double holds every whole number of thousandths. No observation comes near. */
  private static final double LARGEST_VALUE = 1e12;

  // A row's values in their stored order, which is also the order of their bits in its shape.
  private static final int PHASE = 0;
  private static final int CODE = 1;
  private static final int DOPPLER = 2;
  private static final int CN0 = 3;
  private static final int KINDS = 4;

  private static final int USUAL_BYTES_PER_ROW = 6;
  private static final Epoch NONE = new EpochBuilder().build(new GpsTime(0), Epoch.NO_ARRIVAL);
  private static final ThreadLocal<EpochBuilder> BUILDERS =
      ThreadLocal.withInitial(EpochBuilder::new);

  private final ExpGolombCoder satelliteCounts = new ExpGolombCoder();
  private final ExpGolombCoder indexSteps = new ExpGolombCoder();
  private final ExpGolombCoder rowCounts = new ExpGolombCoder();
  private final ExpGolombCoder layouts = new ExpGolombCoder();
  private final Predictor predictor = new Predictor();
  private Epoch previous = NONE;

  /** Whether {@link #pack} would keep its values exactly. */
  public static boolean takes(Epoch epoch) {
    for (int row = 0; row < epoch.rowCount(); row++) {
      if (Math.abs(epoch.phaseCycles(row)) > LARGEST_VALUE
          || Math.abs(epoch.codeMeters(row)) > LARGEST_VALUE
          || Math.abs(epoch.dopplerHz(row)) > LARGEST_VALUE
          || Math.abs(epoch.cn0DbHz(row)) > LARGEST_VALUE) {
        return false;
      }
    }
    return true;
  }

  /** Encodes the next epoch, for which {@link #takes} must be true. */
  public byte[] pack(Epoch epoch) {
    Bits bits = new Bits(USUAL_BYTES_PER_ROW * epoch.rowCount());
    bits.write(epoch.time().nanos(), Long.SIZE);
    bits.write(epoch.arrivalMillis(), Long.SIZE);
    satelliteCounts.write(bits, epoch.satelliteCount());
    int index = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      indexSteps.write(bits, epoch.satellite(slot).index() - index);
      index = epoch.satellite(slot).index();
      packSatellite(bits, epoch, slot);
    }
    previous = epoch;
    return bits.finish();
  }

  /**
   * Decodes the next epoch.
   *
   * @throws SerializationException if the bytes are damaged, after which this codec must be
   *     discarded
   */
  public Epoch unpack(byte[] bytes) {
    Bits bits = new Bits(bytes);
    EpochBuilder builder = BUILDERS.get();
    builder.clear();
    try {
      GpsTime time = new GpsTime(bits.read(Long.SIZE));
      long arrivalMillis = bits.read(Long.SIZE);
      int index = 0;
      for (long left = satelliteCounts.read(bits); left > 0; left--) {
        index += (int) indexSteps.read(bits);
        unpackSatellite(bits, builder, Satellite.ofIndex(index));
      }
      if (bits.hasUnreadBytes()) {
        throw new IllegalArgumentException("it goes on past its end");
      }
      previous = builder.build(time, arrivalMillis);
      return previous;
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new SerializationException("a stored epoch is damaged: " + e.getMessage(), e);
    }
  }

  private void packSatellite(Bits bits, Epoch epoch, int slot) {
    int before = previous.slotOf(epoch.satellite(slot));
    boolean asBefore = before >= 0 && isLaidOutAsBefore(epoch, slot, before);
    rowCounts.write(bits, asBefore ? 0 : epoch.endRow(slot) - epoch.firstRow(slot));
    if (!asBefore) {
      layouts.write(bits, epoch.channel(slot));
    }
    predictor.startSatellite(epoch.satellite(slot), epoch.channel(slot), before);
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      Signal signal = epoch.signal(row);
      if (!asBefore) {
        layouts.write(bits, signal.band());
        layouts.write(bits, signal.attribute() - 'A');
        layouts.write(bits, shape(epoch, row));
      }
      predictor.startRow(signal);
      packValue(bits, epoch.phaseCycles(row), PHASE);
      packValue(bits, epoch.codeMeters(row), CODE);
      packValue(bits, epoch.dopplerHz(row), DOPPLER);
      packValue(bits, epoch.cn0DbHz(row), CN0);
    }
  }

  private void packValue(Bits bits, double value, int kind) {
    if (!Double.isNaN(value)) {
      long thousandths = thousandths(value);
      predictor.expect(kind).write(bits, thousandths - predictor.expected);
      predictor.learn(kind, thousandths);
    }
  }

  private void unpackSatellite(Bits bits, EpochBuilder builder, Satellite satellite) {
    int before = previous.slotOf(satellite);
    long count = rowCounts.read(bits);
    boolean asBefore = count == 0;
    int channel = asBefore ? previous.channel(before) : (int) layouts.read(bits);
    builder.channel(satellite, channel);
    predictor.startSatellite(satellite, channel, before);
    if (asBefore) {
      for (int row = previous.firstRow(before); row < previous.endRow(before); row++) {
        unpackRow(bits, builder, satellite, previous.signal(row), shape(previous, row));
      }
    }
    for (; count > 0; count--) {
      int band = (int) layouts.read(bits);
      Signal signal = Signal.find(satellite.system(), band, (char) ('A' + layouts.read(bits)));
      if (signal == null) {
        throw new IllegalArgumentException(satellite + " has no such signal");
      }
      unpackRow(bits, builder, satellite, signal, (int) layouts.read(bits));
    }
  }

  private void unpackRow(
      Bits bits, EpochBuilder builder, Satellite satellite, Signal signal, int shape) {
    predictor.startRow(signal);
    double phaseCycles = unpackValue(bits, shape, PHASE);
    double codeMeters = unpackValue(bits, shape, CODE);
    double dopplerHz = unpackValue(bits, shape, DOPPLER);
    double cn0DbHz = unpackValue(bits, shape, CN0);
    builder.add(satellite, signal, codeMeters, phaseCycles, dopplerHz, cn0DbHz, shape >> KINDS);
  }

  private double unpackValue(Bits bits, int shape, int kind) {
    if ((shape & (1 << kind)) == 0) {
      return Double.NaN;
    }
    long difference = predictor.expect(kind).read(bits);
    long thousandths = predictor.expected + difference;
    predictor.learn(kind, thousandths);
    return thousandths / 1000.0;
  }

  private boolean isLaidOutAsBefore(Epoch epoch, int slot, int before) {
    int shift = previous.firstRow(before) - epoch.firstRow(slot);
    boolean same =
        previous.endRow(before) == epoch.endRow(slot) + shift
            && previous.channel(before) == epoch.channel(slot);
    for (int row = epoch.firstRow(slot); same && row < epoch.endRow(slot); row++) {
      same =
          previous.signal(row + shift).index() == epoch.signal(row).index()
              && shape(previous, row + shift) == shape(epoch, row);
    }
    return same;
  }

  private static int shape(Epoch epoch, int row) {
    return epoch.flags(row) << KINDS
        | (epoch.hasPhase(row) ? 1 << PHASE : 0)
        | (epoch.hasCode(row) ? 1 << CODE : 0)
        | (Double.isNaN(epoch.dopplerHz(row)) ? 0 : 1 << DOPPLER)
        | (Double.isNaN(epoch.cn0DbHz(row)) ? 0 : 1 << CN0);
  }

  private static double value(Epoch epoch, int row, int kind) {
    return switch (kind) {
      case PHASE -> epoch.phaseCycles(row);
      case CODE -> epoch.codeMeters(row);
      case DOPPLER -> epoch.dopplerHz(row);
      default -> epoch.cn0DbHz(row);
    };
  }

  private static long thousandths(double value) {
    return (long) Math.rint(value * 1000);
  }

  /** The last change of a satellite's range, as light time. */
  private static final class RangeStep {
    double millis;
  }

  /**
   * Predicts each value from the same signal in the previous epoch. Phase and code are also
   * advanced by the change in the satellite's range. For a satellite's first phase, that change is
   * assumed to be the same as last time. The change measured on that phase then serves for its
   * other values.
   */
  private final class Predictor {
    private final SatelliteTable<RangeStep> rangeSteps = new SatelliteTable<>();

    private final ExpGolombCoder[] differences = {
      new ExpGolombCoder(), new ExpGolombCoder(), new ExpGolombCoder(), new ExpGolombCoder()
    };
    private final ExpGolombCoder firstPhases = new ExpGolombCoder();
    private final ExpGolombCoder newValues = new ExpGolombCoder();
    private RangeStep rangeStep = new RangeStep();
    private int channel;
    private int slotBefore;
    private int rowBefore;
    private double carrierHz;
    private boolean hasRangeStep;
    private double valueBefore;

    /** The prediction in thousandths, which {@link #expect} sets. */
    long expected;

    void startSatellite(Satellite satellite, int channel, int slotBefore) {
      RangeStep known = rangeSteps.find(satellite);
      if (known == null) {
        known = new RangeStep();
        rangeSteps.put(satellite, known);
      }
      rangeStep = known;
      this.channel = channel == Signal.NO_CHANNEL ? 0 : channel;
      this.slotBefore = slotBefore;
      hasRangeStep = false;
    }

    void startRow(Signal signal) {
      rowBefore = slotBefore < 0 ? -1 : previous.rowOf(slotBefore, signal);
      carrierHz = signal.frequencyHz(channel);
    }

    /** Sets {@link #expected}, and returns the coder for the difference from it. */
    ExpGolombCoder expect(int kind) {
      valueBefore = rowBefore < 0 ? Double.NaN : value(previous, rowBefore, kind);
      if (Double.isNaN(valueBefore)) {
        expected = 0;
        return newValues;
      }
      expected = thousandths(valueBefore);
      if (kind == PHASE || kind == CODE) {
        double unitsPerSecond = kind == PHASE ? carrierHz : Physics.SPEED_OF_LIGHT;
        expected += (long) Math.rint(rangeStep.millis * unitsPerSecond);
      }
      return kind == PHASE && !hasRangeStep ? firstPhases : differences[kind];
    }

    void learn(int kind, long thousandths) {
      if (kind == PHASE && !hasRangeStep && !Double.isNaN(valueBefore)) {
        rangeStep.millis = (thousandths - thousandths(valueBefore)) / carrierHz;
        hasRangeStep = true;
      }
    }
  }
}
