package io.epochwatch.kafka.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.util.Arrays;

/**
 * An adaptive exponential-Golomb coder for one series of signed integers, which {@link
 * EpochDeltaCodec} uses to store small differences in few bits. A number is zigzag-mapped to {@code
 * z >= 0}. Then {@code z + 2^k} is written in its {@code n} bits, after {@code n - k - 1} zeros.
 * The order {@code k} is a moving average of the bit lengths of the latest numbers. Magnitudes must
 * be below 2^60.
 */
final class ExpGolombCoder {
  /** The mean is over about eight numbers. */
  private static final int MEMORY_SHIFT = 3;

  /** The mean length in bits, shifted up by {@link #MEMORY_SHIFT}. */
  private int lengths;

  void write(Bits bits, long value) {
    long zigzag = CodedOutputStream.encodeZigZag64(value);
    int order = order();
    long code = zigzag + (1L << order);
    int length = lengthOf(code);
    // The zeros before the code say how long it is.
    bits.write(code, 2 * length - order - 1);
    learn(zigzag);
  }

  /**
   * Reads the next number.
   *
   * @throws IndexOutOfBoundsException if the bits end before it does
   */
  long read(Bits bits) {
    int order = order();
    int rest = order;
    while (bits.read(1) == 0) {
      rest++;
    }
    long zigzag = ((1L << rest) | bits.read(rest)) - (1L << order);
    learn(zigzag);
    return CodedInputStream.decodeZigZag64(zigzag);
  }

  private int order() {
    return lengths >> MEMORY_SHIFT;
  }

  private void learn(long zigzag) {
    // Rounded up, so that a series of zeros comes down to order zero.
    lengths += lengthOf(zigzag) - ((lengths + (1 << MEMORY_SHIFT) - 1) >> MEMORY_SHIFT);
  }

  private static int lengthOf(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }

  /** Bytes that are written or read as bits, the highest first. */
  static final class Bits {
    private byte[] bytes;
    private int position;

    /** The lowest {@link #pendingCount} bits are buffered: not yet stored, or not yet returned. */
    private long pending;

    private int pendingCount;

    /** Creates an empty buffer for writing. */
    Bits(int expectedBytes) {
      bytes = new byte[expectedBytes + Integer.BYTES];
    }

    /** Wraps bytes for reading. */
    Bits(byte[] bytes) {
      this.bytes = bytes;
    }

    /** Writes a value in {@code count} bits, padded with leading zeros. */
    void write(long value, int count) {
      if (count > Integer.SIZE) {
        write(value >>> Integer.SIZE, count - Integer.SIZE);
        write(value & 0xffffffffL, Integer.SIZE);
        return;
      }
      pending = (pending << count) | value;
      pendingCount += count;
      if (pendingCount >= Integer.SIZE) {
        pendingCount -= Integer.SIZE;
        put((int) (pending >>> pendingCount));
      }
    }

    long read(int count) {
      if (count > Integer.SIZE) {
        return (read(count - Integer.SIZE) << Integer.SIZE) | read(Integer.SIZE);
      }
      for (; pendingCount < count; pendingCount += Byte.SIZE) {
        pending = (pending << Byte.SIZE) | (bytes[position++] & 0xff);
      }
      pendingCount -= count;
      return (pending >>> pendingCount) & ((1L << count) - 1);
    }

    boolean hasUnreadBytes() {
      return position < bytes.length;
    }

    /** Ends the writing, and fills the last byte with zeros. */
    byte[] finish() {
      int length = position + (pendingCount + Byte.SIZE - 1) / Byte.SIZE;
      put((int) (pending << (Integer.SIZE - pendingCount)));
      return Arrays.copyOf(bytes, length);
    }

    private void put(int word) {
      if (position + Integer.BYTES > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * bytes.length);
      }
      bytes[position] = (byte) (word >> 24);
      bytes[position + 1] = (byte) (word >> 16);
      bytes[position + 2] = (byte) (word >> 8);
      bytes[position + 3] = (byte) word;
      position += Integer.BYTES;
    }
  }
}
