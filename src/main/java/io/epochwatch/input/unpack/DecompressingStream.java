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
 * Undoes gzip, zip, compress or bzip2, words their failures, and refuses a file made to explode.
 */
final class DecompressingStream extends BlockStream {

  /** The bare deflate data of a zip member. */
  static final String ZIP = "zip";

  private static final int BUFFER_BYTES = 1 << 16;
  private static final int MAX_TABLE_KIB = 1024;

  private final String format;
  private final LookaheadStream file;
  private final InputStream output;
  private final ExpansionLimit allowance;
  private long produced;

  /** The ratio is taken against the file itself, so that nested layers gain nothing. */
  DecompressingStream(
      String format, LookaheadStream packed, LookaheadStream file, ExpansionLimit allowance)
      throws IOException {
    this.allowance = allowance;
    this.format = format;
    this.file = file;
    try {
      output =
          switch (format) {
            case "gzip" -> new GZIPInputStream(packed, BUFFER_BYTES);
            case ZIP -> new InflaterInputStream(packed, new Inflater(true), BUFFER_BYTES);
            default -> Rare.open(format, packed);
          };
    } catch (IOException | IllegalArgumentException e) {
      throw worded(e);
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
    } catch (Refusal inner) {
      throw inner;
    } catch (IOException | IndexOutOfBoundsException e) {
      throw worded(e);
    }
    produced += Math.max(count, 0);
    if (!allowance.allows((double) produced, file.delivered())) {
      String whose = allowance.equals(ExpansionLimit.OF_FILE) ? "the file " : "the archive ";
      throw new Refusal(whose + ExpansionLimit.REFUSAL);
    }
    return count;
  }

  private IOException worded(Exception failure) {
    String what = failure instanceof EOFException ? "is cut short" : "is damaged";
    return new IOException("the " + format + " data " + what, failure);
  }

  @Override
  public void close() throws IOException {
    output.close();
  }

  private static final class Refusal extends IOException {
    private static final long serialVersionUID = 1L;

    Refusal(String message) {
      super(message);
    }
  }

  /** Apart, so that the library is loaded only when it is needed. */
  private static final class Rare {
    static InputStream open(String format, InputStream packed) throws IOException {
      InputStream buffered = new BufferedInputStream(packed);
      return format.equals("bzip2")
          ? new BZip2CompressorInputStream(buffered, true)
          : new ZCompressorInputStream(buffered, MAX_TABLE_KIB);
    }
  }
}
