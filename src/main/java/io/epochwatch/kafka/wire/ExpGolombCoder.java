package io.epochwatch.kafka.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.util.Arrays;

/**
 * Exponential Golomb codes for one series of signed numbers, whose order follows the size of the
 * latest ones. A number takes about a bit more than it has. Its magnitude must be under 2^60.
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

    /** Its lowest {@link #pendingCount} bits lie between the bytes and the caller. */
    private long pending;

    private int pendingCount;

    /** To be written. */
    Bits(int expectedBytes) {
      bytes = new byte[expectedBytes + Integer.BYTES];
    }

    /** To be read. */
    Bits(byte[] bytes) {
      this.bytes = bytes;
    }

    /** Writes a value that fits in so many bits, with as many zeros before it as that takes. */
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
