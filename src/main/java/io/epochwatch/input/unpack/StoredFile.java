package io.epochwatch.input.unpack;

import io.epochwatch.failure.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * Where a file's bytes lie: in a file of their own, or in a stretch of an archive.
 *
 * @param path the name to show; for a member, the archive's path followed by the member's
 * @param onDisk the file to open
 * @param checksum a zip member's CRC-32
 */
public record StoredFile(
    Path path, Path onDisk, long offset, long bytes, boolean deflated, long checksum) {
  static final long NO_CHECKSUM = -1;

  public static StoredFile of(Path path) throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException("not a regular file; save the data to a file first");
    }
    return new StoredFile(path, path, 0, Files.size(path), false, NO_CHECKSUM);
  }

  public Unpacked open() throws IOException {
    if (path.equals(onDisk)) {
      return Unpacked.open(onDisk);
    }
    Layer file = new Layer(new Stretch(Files.newByteChannel(onDisk).position(offset), bytes));
    InputStream data = deflated ? new Decompressed(Decompressed.ZIP, file, file) : file;
    return Unpacked.of(
        file, new Layer(checksum == NO_CHECKSUM ? data : new Verified(data, checksum)));
  }

  private static final class Stretch extends BlockStream {
    private final InputStream source;
    private long left;

    Stretch(SeekableByteChannel channel, long bytes) {
      source = Channels.newInputStream(channel);
      left = bytes;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = left <= 0 ? -1 : source.read(bytes, offset, (int) Math.min(length, left));
      left -= Math.max(count, 0);
      return count;
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }

  private static final class Verified extends BlockStream {
    private final CheckedInputStream source;
    private final long expected;

    Verified(InputStream data, long expected) {
      this.source = new CheckedInputStream(data, new CRC32());
      this.expected = expected;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = source.read(bytes, offset, length);
      if (count < 0 && source.getChecksum().getValue() != expected) {
        throw new IOException("the zip data is damaged");
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }
}
