package io.epochwatch.batch;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/**
 * Temporary storage for blocks of bytes that are read back in any order. Blocks stay in memory up
 * to a limit, and further ones go to a temporary file. {@link WindowLog} and {@link Drafts} use it,
 * so that checking many stations needs little memory.
 */
final class BlockStore implements AutoCloseable {
  /** A handle to a stored block. */
  interface Block {
    ByteBuffer read() throws IOException;
  }

  private final long mostInMemory;
  private long bytesInMemory;
  private @Nullable FileChannel file;

  BlockStore(long mostInMemory) {
    this.mostInMemory = mostInMemory;
  }

  synchronized Block keep(byte[] bytes) {
    if (bytesInMemory + bytes.length <= mostInMemory) {
      bytesInMemory += bytes.length;
      return () -> ByteBuffer.wrap(bytes);
    }
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("epochwatch-", ".blocks"), READ, WRITE, DELETE_ON_CLOSE);
      }
      FileChannel channel = file;
      long start = channel.position();
      int length = bytes.length;
      for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
        channel.write(rest);
      }
      return () -> read(channel, start, length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ByteBuffer read(FileChannel channel, long start, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, start + bytes.position()) < 0) {
        throw new EOFException("a temporary file has been cut short");
      }
    }
    return bytes.flip();
  }

  @Override
  public synchronized void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
