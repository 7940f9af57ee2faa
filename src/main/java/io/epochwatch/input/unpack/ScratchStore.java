package io.epochwatch.input.unpack;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A temporary file that holds the unpacked members of a compressed tar archive, which does not
 * allow random access. The file is unlinked as soon as it is open, so its space is freed even if
 * the process is killed.
 */
final class ScratchStore implements StoredFile.Store {
  private static final int BLOCK_BYTES = 1 << 16;

  private final RandomAccessFile file;

  ScratchStore() throws IOException {
    Path path = Files.createTempFile("epochwatch-", ".tar");
    file = new RandomAccessFile(path.toFile(), "rw");
    // Windows cannot delete a file that is open.
    if (!path.toFile().delete()) {
      path.toFile().deleteOnExit();
    }
  }

  synchronized long size() throws IOException {
    return file.length();
  }

  /** Copies a stream to the end. What was copied before a failure of the stream stays. */
  synchronized void append(InputStream in) throws IOException {
    byte[] block = new byte[BLOCK_BYTES];
    file.seek(file.length());
    for (int count; (count = in.read(block)) >= 0; ) {
      try {
        file.write(block, 0, count);
      } catch (IOException e) {
        throw new IOException(
            "it cannot be unpacked into the temporary folder: " + e.getMessage(), e);
      }
    }
  }

  private synchronized int readAt(long position, byte[] bytes, int offset, int length)
      throws IOException {
    file.seek(position);
    return file.read(bytes, offset, length);
  }

  @Override
  public InputStream from(long start) {
    return new BlockStream() {
      private long position = start;

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = readAt(position, bytes, offset, length);
        position += Math.max(count, 0);
        return count;
      }
    };
  }
}
