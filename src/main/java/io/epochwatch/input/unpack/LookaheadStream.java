package io.epochwatch.input.unpack;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An input stream with {@link #peek}, which lets a format be recognised from its first bytes
 * without consuming them. If reading ahead fails, the error is thrown only after the bytes before
 * it have been read.
 */
public class LookaheadStream extends BlockStream {
  private final InputStream source;
  private byte[] ahead = new byte[0];
  private int position;
  private int limit;
  private long delivered;
  private @Nullable IOException failure;

  LookaheadStream(InputStream source) {
    this.source = source;
  }

  /**
   * Returns the next bytes without consuming them. There are fewer than {@code count} if the data
   * ends.
   */
  public final byte[] peek(int count) throws IOException {
    if (limit - position < count) {
      ahead = Arrays.copyOfRange(ahead, position, position + count);
      limit -= position;
      position = 0;
      readAhead();
    }
    if (position == limit && failure != null) {
      throw failure;
    }
    return Arrays.copyOfRange(ahead, position, Math.min(limit, position + count));
  }

  private void readAhead() {
    try {
      for (int count = 0; count >= 0 && limit < ahead.length && failure == null; ) {
        count = source.read(ahead, limit, ahead.length - limit);
        limit += Math.max(count, 0);
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  /** The bytes read from this layer so far. */
  final long delivered() {
    return delivered;
  }

  @Override
  public final int read(byte[] bytes, int offset, int length) throws IOException {
    int count = Math.min(length, limit - position);
    if (count > 0) {
      System.arraycopy(ahead, position, bytes, offset, count);
      position += count;
    } else if (failure != null) {
      throw failure;
    } else {
      count = source.read(bytes, offset, length);
    }
    delivered += Math.max(count, 0);
    return count;
  }

  /** Never zero: the JDK's gzip reader stops after a member if nothing more is "available". */
  @Override
  public final int available() {
    return 1;
  }

  @Override
  public final void close() throws IOException {
    source.close();
  }
}
