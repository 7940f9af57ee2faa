package io.epochwatch.rtcm.frame;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Reads the big-endian bit fields of an RTCM 3 message, up to 57 bits each. For speed, single reads
 * are not checked against the end of the message, so callers check the whole length first with
 * {@link #has}.
 */
public final class BitReader {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private final byte[] bytes;
  private final int end;
  private int position;

  BitReader(byte[] paddedBytes, int firstBit, int endBit) {
    this.bytes = paddedBytes;
    this.position = firstBit;
    this.end = endBit;
  }

  static long longAt(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  public boolean has(int bits) {
    return position + bits <= end;
  }

  public void skip(int bits) {
    position += bits;
  }

  /**
   * Returns a separate reader for the next bits, and skips them. An MSM has one array per field,
   * and this lets the arrays be read side by side.
   */
  public BitReader split(int bits) {
    position += bits;
    return new BitReader(bytes, position - bits, position);
  }

  public boolean flag() {
    return next(1) < 0;
  }

  public long unsigned(int bits) {
    return next(bits) >>> (Long.SIZE - bits);
  }

  public int unsignedInt(int bits) {
    return (int) unsigned(bits);
  }

  public long signed(int bits) {
    return next(bits) >> (Long.SIZE - bits);
  }

  /** A two's-complement field whose most negative value marks it as invalid, which gives NaN. */
  public double signedOrNaN(int bits) {
    long value = signed(bits);
    return value == -1L << (bits - 1) ? Double.NaN : (double) value;
  }

  public long signAndMagnitude(int bits) {
    return flag() ? -unsigned(bits - 1) : unsigned(bits - 1);
  }

  /** A mask of 0 to 64 bits, left-aligned. */
  public long mask(int bits) {
    if (bits > Integer.SIZE) {
      return mask(Integer.SIZE) | (mask(bits - Integer.SIZE) >>> Integer.SIZE);
    }
    return next(bits) & ~(-1L >>> bits);
  }

  private long next(int bits) {
    long leftAligned = longAt(bytes, position >>> 3) << (position & 7);
    position += bits;
    return leftAligned;
  }
}
