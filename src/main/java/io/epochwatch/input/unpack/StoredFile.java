package io.epochwatch.input.unpack;

import io.epochwatch.failure.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The location of an input file's bytes: either a file on disk, or a byte range inside an archive.
 * {@link #open} reads both kinds alike, so other code need not know about archives.
 */
public final class StoredFile {
  static final long NO_CHECKSUM = -1;

  /** Bytes that can be read from any place, many times and by several threads. */
  interface Store {
    InputStream from(long offset) throws IOException;

    static Store of(Path file) {
      return offset -> Channels.newInputStream(Files.newByteChannel(file).position(offset));
    }
  }

  /**
   * A byte range of a {@link Store}.
   *
   * @param checksum a zip member's CRC-32
   */
  record Extent(long offset, long bytes, boolean deflated, long checksum) {
    static Extent plain(long offset, long bytes) {
      return new Extent(offset, bytes, false, NO_CHECKSUM);
    }
  }

  private final Path path;
  private final @Nullable Store archive;
  private final Extent extent;
  private final ExpansionLimit expansionLimit;

  StoredFile(Path path, @Nullable Store archive, Extent extent, ExpansionLimit expansionLimit) {
    this.path = path;
    this.archive = archive;
    this.extent = extent;
    this.expansionLimit = expansionLimit;
  }

  public static StoredFile of(Path path) throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException("not a regular file; save the data to a file first");
    }
    return new StoredFile(path, null, Extent.plain(0, Files.size(path)), ExpansionLimit.OF_FILE);
  }

  /** The name to show; for a member, the archive's path followed by the member's. */
  public Path path() {
    return path;
  }

  public long bytes() {
    return extent.bytes;
  }

  public UnpackedFile open() throws IOException {
    if (archive == null) {
      return UnpackedFile.open(path);
    }
    LookaheadStream file =
        new LookaheadStream(new BoundedStream(archive.from(extent.offset), extent.bytes));
    InputStream data =
        extent.deflated
            ? new DecompressingStream(DecompressingStream.ZIP, file, file, expansionLimit)
            : file;
    InputStream checked =
        extent.checksum == NO_CHECKSUM ? data : new CrcCheckingStream(data, extent.checksum);
    return UnpackedFile.of(file, new LookaheadStream(checked), expansionLimit);
  }

  private static final class BoundedStream extends BlockStream {
    private final InputStream source;
    private long left;

    BoundedStream(InputStream source, long bytes) {
      this.source = source;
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

  private static final class CrcCheckingStream extends BlockStream {
    private final CheckedInputStream source;
    private final long expected;

    CrcCheckingStream(InputStream data, long expected) {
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
