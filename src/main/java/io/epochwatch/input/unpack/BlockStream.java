package io.epochwatch.input.unpack;

import java.io.IOException;
import java.io.InputStream;

/** A stream that works in blocks, and gives single bytes by way of them. */
abstract class BlockStream extends InputStream {
  @Override
  public abstract int read(byte[] bytes, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? one[0] & 0xff : -1;
  }
}
