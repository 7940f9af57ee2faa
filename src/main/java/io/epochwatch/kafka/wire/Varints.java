package io.epochwatch.kafka.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnsafeByteOperations;
import java.util.Arrays;

/**
 * Writes or reads a packed Protobuf array of variable-length integers, one value at a time. {@link
 * EpochWire} uses it in place of Protobuf's generated lists, so that no list of values is allocated
 * for each epoch.
 */
final class Varints {
  private static final int MAX_BYTES = 10;

  private byte[] bytes;
  private int position;

  /** An empty array, to be written. */
  Varints(int expectedBytes) {
    bytes = new byte[expectedBytes + MAX_BYTES];
  }

  /** An array to be read. Reading past its end throws {@link IndexOutOfBoundsException}. */
  Varints(ByteString packed) {
    bytes = packed.toByteArray();
  }

  void add(long value) {
    if (position + MAX_BYTES > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[position++] = (byte) (rest | 0x80);
    }
    bytes[position++] = (byte) rest;
  }

  void addSigned(long value) {
    add(CodedOutputStream.encodeZigZag64(value));
  }

  ByteString packed() {
    return UnsafeByteOperations.unsafeWrap(bytes, 0, position);
  }

  long next() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  long nextSigned() {
    return CodedInputStream.decodeZigZag64(next());
  }

  boolean hasNext() {
    return position < bytes.length;
  }
}
