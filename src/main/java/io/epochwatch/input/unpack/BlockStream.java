package io.epochwatch.input.unpack;

import java.io.IOException;
import java.io.InputStream;

/**
 * A base class for input streams that implement only the reading of byte arrays. It supplies the
 * single-byte {@code read()} that {@link InputStream} requires.
 */
abstract class BlockStream extends InputStream {
  @Override
  public abstract int read(byte[] bytes, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? one[0] & 0xff : -1;
  }
}
