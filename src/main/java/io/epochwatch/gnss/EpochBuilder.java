package io.epochwatch.gnss;

import static io.epochwatch.gnss.Epoch.VALUES_PER_ROW;

import java.util.Arrays;

/** Collects observations in any order and makes an {@link Epoch} of them. Reusable. */
public final class EpochBuilder {
  private static final int ROW_BITS = 20;
  private static final int ROW_MASK = (1 << ROW_BITS) - 1;

  private final byte[] channels = new byte[Satellite.COUNT];

  /** Per added row: satellite and signal above {@link #ROW_BITS}, the order of adding below. */
  private long[] keys = new long[64];

  private double[] values = new double[keys.length * VALUES_PER_ROW];
  private byte[] flags = new byte[keys.length];
  private int size;

  public EpochBuilder() {
    Arrays.fill(channels, (byte) Signal.NO_CHANNEL);
  }

  /** Sets a GLONASS satellite's frequency channel for this epoch and all later ones. */
  public EpochBuilder channel(Satellite satellite, int channel) {
    channels[satellite.index()] = (byte) channel;
    return this;
  }

  /**
   * Adds one signal's values, NaN where absent. Adding a signal again replaces the earlier values.
   */
  public EpochBuilder add(
      Satellite satellite,
      Signal signal,
      double codeMeters,
      double phaseCycles,
      double dopplerHz,
      double cn0DbHz,
      int rowFlags) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      values = Arrays.copyOf(values, 2 * size * VALUES_PER_ROW);
      flags = Arrays.copyOf(flags, 2 * size);
    }
    keys[size] = ((long) satellite.index() * Signal.COUNT + signal.index()) << ROW_BITS | size;

    int at = size * VALUES_PER_ROW;
    values[at + Epoch.CODE] = toThousandths(codeMeters);
    values[at + Epoch.PHASE] = toThousandths(phaseCycles);
    values[at + Epoch.DOPPLER] = toThousandths(dopplerHz);
    values[at + Epoch.CN0] = toThousandths(cn0DbHz);
    flags[size++] = (byte) rowFlags;
    return this;
  }

  /** Copies one row of another epoch, with its satellite's channel. */
  public EpochBuilder add(Epoch from, int slot, int row) {
    channel(from.satellite(slot), from.channel(slot));
    return add(
        from.satellite(slot),
        from.signal(row),
        from.codeMeters(row),
        from.phaseCycles(row),
        from.dopplerHz(row),
        from.cn0DbHz(row),
        from.flags(row));
  }

  /** Forgets the rows added since the last epoch. */
  public void clear() {
    size = 0;
  }

  /** Makes the epoch and starts the next. */
  public Epoch build(GpsTime time, long arrivalMillis) {
    Arrays.sort(keys, 0, size);
    int rows = 0;
    int slots = 0;
    for (int i = 0; i < size; i++) {
      boolean replaced = i + 1 < size && keys[i + 1] >> ROW_BITS == keys[i] >> ROW_BITS;
      if (!replaced) {
        slots += rows == 0 || satelliteIndex(keys[i]) != satelliteIndex(keys[rows - 1]) ? 1 : 0;
        keys[rows++] = keys[i];
      }
    }
    Satellite[] satellites = new Satellite[slots];
    byte[] slotChannels = new byte[slots];
    int[] firstRows = new int[slots + 1];
    Signal[] signals = new Signal[rows];
    double[] rowValues = new double[rows * VALUES_PER_ROW];
    byte[] rowFlags = new byte[rows];
    for (int row = 0, slot = -1; row < rows; row++) {
      int satellite = satelliteIndex(keys[row]);
      if (slot < 0 || satellites[slot].index() != satellite) {
        satellites[++slot] = Satellite.ofIndex(satellite);
        slotChannels[slot] = channels[satellite];
        firstRows[slot] = row;
      }
      int added = (int) (keys[row] & ROW_MASK);
      signals[row] = Signal.ofIndex((int) (keys[row] >> ROW_BITS) % Signal.COUNT);
      System.arraycopy(
          values, added * VALUES_PER_ROW, rowValues, row * VALUES_PER_ROW, VALUES_PER_ROW);
      rowFlags[row] = flags[added];
    }
    firstRows[slots] = rows;
    clear();
    return new Epoch(
        time, arrivalMillis, satellites, slotChannels, firstRows, signals, rowValues, rowFlags);
  }

  private static int satelliteIndex(long key) {
    return (int) (key >> ROW_BITS) / Signal.COUNT;
  }

  /** Adding zero turns a negative zero into the positive one that stored formats give back. */
  private static double toThousandths(double value) {
    return Math.rint(value * 1000) / 1000 + 0.0;
  }
}
