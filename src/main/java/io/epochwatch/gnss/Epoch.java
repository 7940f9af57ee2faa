package io.epochwatch.gnss;

import java.util.Arrays;

/**
 * All that a receiver observed at one time tag. Immutable; made by {@link EpochBuilder}.
 *
 * <p>Each satellite has a <em>slot</em> and each of its signals a <em>row</em>, both in ascending
 * order:
 *
 * <pre>{@code
 * for (int slot = 0; slot < epoch.satelliteCount(); slot++)
 *   for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++)
 *     use(epoch.satellite(slot), epoch.signal(row), epoch.phaseCycles(row));
 * }</pre>
 *
 * <p>An absent value is NaN. Every value is a whole number of thousandths, as in RINEX, so that a
 * stream, its Kafka records and its RINEX file hold the very same numbers.
 */
public final class Epoch implements StationRecord {
  /** The arrival time of an epoch from a recording, whose latency means nothing. */
  public static final long NO_ARRIVAL = 0;

  /** Flag: the receiver lost lock on this phase since it last delivered it. */
  public static final int LOSS_OF_LOCK = 1;

  /** Flag: this phase may be off by half a cycle. */
  public static final int HALF_CYCLE = 2;

  /** Bits 4 to 7 of the flags hold the RINEX strength digit of the phase, or zero. */
  public static final int STRENGTH_SHIFT = 4;

  static final int CODE = 0;
  static final int PHASE = 1;
  static final int DOPPLER = 2;
  static final int CN0 = 3;
  static final int VALUES_PER_ROW = 4;

  private final GpsTime time;
  private final long arrivalMillis;
  private final Satellite[] satellites;
  private final byte[] channels;
  private final int[] firstRows;
  private final Signal[] signals;
  private final double[] values;
  private final byte[] flags;

  Epoch(
      GpsTime time,
      long arrivalMillis,
      Satellite[] satellites,
      byte[] channels,
      int[] firstRows,
      Signal[] signals,
      double[] values,
      byte[] flags) {
    this.time = time;
    this.arrivalMillis = arrivalMillis;
    this.satellites = satellites;
    this.channels = channels;
    this.firstRows = firstRows;
    this.signals = signals;
    this.values = values;
    this.flags = flags;
  }

  /** The receiver's own time tag. */
  public GpsTime time() {
    return time;
  }

  /** When the epoch's last byte arrived, in Unix milliseconds, or {@link #NO_ARRIVAL}. */
  public long arrivalMillis() {
    return arrivalMillis;
  }

  public Epoch withArrival(long millis) {
    return new Epoch(time, millis, satellites, channels, firstRows, signals, values, flags);
  }

  /** The same slots and rows, with each C/N0 above the value made absent. */
  public Epoch withoutCn0Above(double highest) {
    double[] kept = values.clone();
    for (int at = CN0; at < kept.length; at += VALUES_PER_ROW) {
      kept[at] = kept[at] > highest ? Double.NaN : kept[at];
    }
    return new Epoch(time, arrivalMillis, satellites, channels, firstRows, signals, kept, flags);
  }

  public int satelliteCount() {
    return satellites.length;
  }

  public Satellite satellite(int slot) {
    return satellites[slot];
  }

  /** The satellite's slot, or -1 if it was not observed. */
  public int slotOf(Satellite satellite) {
    return Math.max(-1, Arrays.binarySearch(satellites, satellite));
  }

  /** The GLONASS frequency channel, or {@link Signal#NO_CHANNEL}. */
  public int channel(int slot) {
    return channels[slot];
  }

  public int firstRow(int slot) {
    return firstRows[slot];
  }

  /** One past the satellite's last row. */
  public int endRow(int slot) {
    return firstRows[slot + 1];
  }

  /** The row of a satellite's signal, or -1. */
  public int rowOf(int slot, Signal signal) {
    for (int row = firstRow(slot); row < endRow(slot); row++) {
      if (signals[row] == signal) {
        return row;
      }
    }
    return -1;
  }

  public int rowCount() {
    return signals.length;
  }

  public Signal signal(int row) {
    return signals[row];
  }

  public double codeMeters(int row) {
    return values[row * VALUES_PER_ROW + CODE];
  }

  public double phaseCycles(int row) {
    return values[row * VALUES_PER_ROW + PHASE];
  }

  public double dopplerHz(int row) {
    return values[row * VALUES_PER_ROW + DOPPLER];
  }

  public double cn0DbHz(int row) {
    return values[row * VALUES_PER_ROW + CN0];
  }

  public boolean hasCode(int row) {
    return !Double.isNaN(codeMeters(row));
  }

  public boolean hasPhase(int row) {
    return !Double.isNaN(phaseCycles(row));
  }

  /** The number of bands on which the satellite has a phase. */
  public int phaseBands(int slot) {
    int bands = 0;
    for (int row = firstRow(slot); row < endRow(slot); row++) {
      bands |= hasPhase(row) ? 1 << signal(row).band() : 0;
    }
    return Integer.bitCount(bands);
  }

  /** The C/N0 of the satellite's strongest signal; NaN if it has none. */
  public double strongestDbHz(int slot) {
    double strongest = Double.NaN;
    for (int row = firstRow(slot); row < endRow(slot); row++) {
      strongest = Double.isNaN(strongest) || cn0DbHz(row) > strongest ? cn0DbHz(row) : strongest;
    }
    return strongest;
  }

  public int flags(int row) {
    return flags[row] & 0xff;
  }

  public boolean lostLock(int row) {
    return (flags[row] & LOSS_OF_LOCK) != 0;
  }

  public boolean halfCycle(int row) {
    return (flags[row] & HALF_CYCLE) != 0;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Epoch that
        && time.equals(that.time)
        && arrivalMillis == that.arrivalMillis
        && Arrays.equals(satellites, that.satellites)
        && Arrays.equals(channels, that.channels)
        && Arrays.equals(firstRows, that.firstRows)
        && Arrays.equals(signals, that.signals)
        && Arrays.equals(values, that.values)
        && Arrays.equals(flags, that.flags);
  }

  @Override
  public int hashCode() {
    return 31 * time.hashCode() + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return "Epoch[" + time + ", " + satellites.length + " satellites, " + rowCount() + " signals]";
  }
}
