package io.epochwatch.rtcm.frame;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Writes the big-endian bit fields of one RTCM 3 message, and wraps them in a frame with its header
 * and CRC.
 */
public final class BitWriter {
  private final byte[] bytes = new byte[Frame.MAX_BYTES];
  private int size = Frame.HEADER_BYTES;
  private long pending;
  private int pendingBits;

  public BitWriter(int type) {
    put(Frame.TYPE_BITS, type);
  }

  /** Writes the lowest 0 to 56 bits of a value. */
  public BitWriter put(int bits, long value) {
    pending = (pending << bits) | (value & ((1L << bits) - 1));
    for (pendingBits += bits; pendingBits >= 8; pendingBits -= 8) {
      bytes[size++] = (byte) (pending >>> (pendingBits - 8));
    }
    return this;
  }

  public BitWriter flag(boolean set) {
    return put(1, set ? 1 : 0);
  }

  /** Writes a two's-complement field, or its invalid marker if the value is NaN or too large. */
  public BitWriter signedOrInvalid(int bits, double value) {
    long invalid = -1L << (bits - 1);
    return bits == 0
        ? this
        : put(
            bits,
            Math.abs(Math.rint(value)) < (double) -invalid ? (long) Math.rint(value) : invalid);
  }

  /** Writes a counted string of at most 31 Latin-1 characters. */
  public BitWriter text(String text) {
    byte[] characters = text.getBytes(StandardCharsets.ISO_8859_1);
    int length = Math.min(characters.length, 31);
    put(8, length);
    for (int i = 0; i < length; i++) {
      put(8, characters[i]);
    }
    return this;
  }

  public byte[] toFrame() {
    put(-pendingBits & 7, 0);
    int payloadBytes = size - Frame.HEADER_BYTES;
    bytes[0] = Frame.PREAMBLE;
    bytes[1] = (byte) (payloadBytes >> 8);
    bytes[2] = (byte) payloadBytes;
    put(8 * Frame.CRC_BYTES, Crc24q.of(bytes, 0, size));
    return Arrays.copyOf(bytes, size);
  }
}
