package io.epochwatch.rtcm.frame;

/**
 * Computes CRC-24Q (generator 0x1864CFB), the checksum that ends every RTCM 3 frame. It uses the
 * slicing-by-8 method, which looks up eight bytes per step.
 */
public final class Crc24q {
  /** The generator without its top bit, left-aligned in 32 bits as the running remainder is. */
  private static final int POLYNOMIAL = 0x864CFB00;

  /**
   * Entry {@code 256 k + b} is the remainder of byte {@code b} followed by {@code k} zero bytes.
   */
  private static final int[] TABLE = new int[8 * 256];

  static {
    for (int value = 0; value < 256; value++) {
      int remainder = value << 24;
      for (int bit = 0; bit < 8; bit++) {
        remainder = (remainder << 1) ^ (remainder < 0 ? POLYNOMIAL : 0);
      }
      TABLE[value] = remainder;
    }
    for (int i = 256; i < TABLE.length; i++) {
      TABLE[i] = (TABLE[i - 256] << 8) ^ TABLE[TABLE[i - 256] >>> 24];
    }
  }

  private Crc24q() {}

  /** Returns the CRC of a range of bytes. It is zero for a valid frame including its CRC field. */
  public static int of(byte[] bytes, int from, int to) {
    int remainder = 0;
    int at = from;
    for (; at + Long.BYTES <= to; at += Long.BYTES) {
      long word = BitReader.longAt(bytes, at);
      int high = (int) (word >>> 32) ^ remainder;
      remainder = slice(high, 4 * 256) ^ slice((int) word, 0);
    }
    for (; at < to; at++) {
      remainder = (remainder << 8) ^ TABLE[(remainder >>> 24) ^ (bytes[at] & 0xff)];
    }
    return remainder >>> 8;
  }

  private static int slice(int fourBytes, int base) {
    return TABLE[base + 3 * 256 + (fourBytes >>> 24)]
        ^ TABLE[base + 2 * 256 + ((fourBytes >>> 16) & 0xff)]
        ^ TABLE[base + 256 + ((fourBytes >>> 8) & 0xff)]
        ^ TABLE[base + (fourBytes & 0xff)];
  }
}
