package io.epochwatch.rtcm.frame;

/**
 * One RTCM 3 transport frame that has passed its CRC. A frame is the preamble 0xD3, six reserved
 * bits, a 10-bit length, one message of up to 1,023 bytes, and a 24-bit CRC.
 */
public final class Frame {
  static final byte PREAMBLE = (byte) 0xD3;
  static final int HEADER_BYTES = 3;
  private static final int RESERVED_MASK = 0xfc;
  static final int CRC_BYTES = 3;
  static final int MAX_PAYLOAD_BYTES = 1023;
  static final int MAX_BYTES = HEADER_BYTES + MAX_PAYLOAD_BYTES + CRC_BYTES;
  public static final int TYPE_BITS = 12;
  public static final int STATION_ID_BITS = 12;

  /** The type of a frame that is too short to have one. */
  public static final int NO_TYPE = -1;

  /** Padded, so that every field can be fetched with one 64-bit load. */
  private final byte[] bytes;

  private final int length;

  /** Copies a range of bytes. */
  public Frame(byte[] source, int from, int to) {
    length = to - from;
    bytes = new byte[length + Long.BYTES];
    System.arraycopy(source, from, bytes, 0, length);
  }

  /**
   * Returns the length of the frame whose header starts at this index, or zero if there is no
   * preamble. The six reserved bits are ignored, as the standard asks, and some senders set them.
   */
  static int lengthAt(byte[] bytes, int at) {
    if (bytes[at] != PREAMBLE) {
      return 0;
    }
    return HEADER_BYTES
        + (((bytes[at + 1] & ~RESERVED_MASK & 0xff) << 8) | (bytes[at + 2] & 0xff))
        + CRC_BYTES;
  }

  static int reservedAt(byte[] bytes, int at) {
    return bytes[at + 1] & RESERVED_MASK;
  }

  public int length() {
    return length;
  }

  public int type() {
    return payloadBits() < TYPE_BITS ? NO_TYPE : readerAt(0).unsignedInt(TYPE_BITS);
  }

  /** A reader at the first field after the message type. */
  public BitReader body() {
    return readerAt(TYPE_BITS);
  }

  public int crc() {
    return readerAt(payloadBits()).unsignedInt(8 * CRC_BYTES);
  }

  private int payloadBits() {
    return 8 * (length - HEADER_BYTES - CRC_BYTES);
  }

  private BitReader readerAt(int bit) {
    return new BitReader(bytes, 8 * HEADER_BYTES + bit, 8 * (length - CRC_BYTES));
  }
}
