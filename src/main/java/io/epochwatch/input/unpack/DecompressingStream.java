package io.epochwatch.input.unpack;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Decompresses gzip, bzip2, Unix compress (.Z) or a zip member. It replaces the libraries' errors
 * with plain messages, and stops a decompression bomb at the {@link ExpansionLimit}.
 */
final class DecompressingStream extends BlockStream {
  /** The bare deflate data of a zip member. */
  static final String ZIP = "zip";

  private static final int BUFFER_BYTES = 1 << 16;
  private static final int MAX_TABLE_KIB = 1024;

  private final String format;
  private final LookaheadStream file;
  private final InputStream output;
  private final ExpansionLimit expansionLimit;
  private long produced;

  /**
   * The expansion is measured against {@code file}, the bytes on disk, so that nesting cannot
   * multiply the limit.
   */
  DecompressingStream(
      String format, LookaheadStream packed, LookaheadStream file, ExpansionLimit expansionLimit)
      throws IOException {
    this.expansionLimit = expansionLimit;
    this.format = format;
    this.file = file;
    try {
      output =
          switch (format) {
            case "gzip" -> new GZIPInputStream(packed, BUFFER_BYTES);
            case ZIP -> new InflaterInputStream(packed, new Inflater(true), BUFFER_BYTES);
            default -> CommonsCompress.open(format, packed);
          };
    } catch (IOException | IllegalArgumentException e) {
      throw withPlainMessage(e);
    }
  }

  /** The compression that data with these first bytes has, if any. */
  static @Nullable String formatOf(byte[] head) {
    if (head.length >= 2 && head[0] == 0x1f) {
      return head[1] == (byte) 0x8b ? "gzip" : head[1] == (byte) 0x9d ? "compress (.Z)" : null;
    }
    boolean bzip2 = head.length >= 3 && head[0] == 'B' && head[1] == 'Z' && head[2] == 'h';
    return bzip2 ? "bzip2" : null;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count;
    try {
      count = output.read(bytes, offset, length);
    } catch (LimitExceeded inner) {
      throw inner;
    } catch (IOException | IndexOutOfBoundsException e) {
      throw withPlainMessage(e);
    }
    produced += Math.max(count, 0);
    if (!expansionLimit.allows((double) produced, file.delivered())) {
      String whose = expansionLimit.equals(ExpansionLimit.OF_FILE) ? "the file " : "the archive ";
      throw new LimitExceeded(whose + ExpansionLimit.REFUSAL);
    }
    return count;
  }

  private IOException withPlainMessage(Exception failure) {
    String what = failure instanceof EOFException ? "is cut short" : "is damaged";
    return new IOException("the " + format + " data " + what, failure);
  }

  @Override
  public void close() throws IOException {
    output.close();
  }

  private static final class LimitExceeded extends IOException {
    private static final long serialVersionUID = 1L;

    LimitExceeded(String message) {
      super(message);
    }
  }

  /**
   * The code that uses Commons Compress. It is a separate class so that the library is loaded only
   * when needed.
   */
  private static final class CommonsCompress {
    static InputStream open(String format, InputStream packed) throws IOException {
      InputStream buffered = new BufferedInputStream(packed);
      return format.equals("bzip2")
          ? new BZip2CompressorInputStream(buffered, true)
          : new ZCompressorInputStream(buffered, MAX_TABLE_KIB);
    }
  }
}
