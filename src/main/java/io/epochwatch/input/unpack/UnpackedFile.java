package io.epochwatch.input.unpack;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * An input stream of a file's content with all wrapping removed: gzip, compress or bzip2
 * compression, a caster's response header, HTTP chunks, UTF-16 or UTF-32 encoding, and a byte-order
 * mark. Each layer is recognised by its first bytes, and layers may be nested.
 */
public final class UnpackedFile extends LookaheadStream {
  public static final int MAX_LAYERS = 6;

  private static final int HEAD_BYTES = 16;

  private final LookaheadStream file;

  private UnpackedFile(LookaheadStream data, LookaheadStream file) {
    super(data);
    this.file = file;
  }

  public static UnpackedFile open(Path path) throws IOException {
    return of(Files.newInputStream(path));
  }

  /** Takes over the stream, and closes it on a failure. */
  public static UnpackedFile of(InputStream packed) throws IOException {
    LookaheadStream file = new LookaheadStream(packed);
    return of(file, file, ExpansionLimit.OF_FILE);
  }

  /** Unwraps the remaining layers of {@code outermost}, which is read from {@code file}. */
  static UnpackedFile of(
      LookaheadStream file, LookaheadStream outermost, ExpansionLimit expansionLimit)
      throws IOException {
    LookaheadStream data = outermost;
    try {
      for (int depth = 0; depth <= MAX_LAYERS; depth++) {
        InputStream inner = unwrap(data, file, expansionLimit);
        if (inner == null) {
          return new UnpackedFile(data, file);
        }
        data = new LookaheadStream(inner);
      }
      throw new IOException("the file is packed more than the limit of " + MAX_LAYERS + " times");
    } catch (IOException e) {
      data.close();
      throw e;
    }
  }

  /** The data inside the outermost container; null if there is none. */
  private static @Nullable InputStream unwrap(
      LookaheadStream data, LookaheadStream file, ExpansionLimit expansionLimit)
      throws IOException {
    byte[] head = data.peek(HEAD_BYTES);
    if (head.length < 3) {
      return null;
    }
    String compression = DecompressingStream.formatOf(head);
    if (compression != null) {
      return new DecompressingStream(compression, data, file, expansionLimit);
    }
    Charset wide = Utf8Transcoder.charsetOf(head);
    if (wide != null) {
      return new Utf8Transcoder(data, wide);
    }
    if (head[0] == (byte) 0xef && head[1] == (byte) 0xbb && head[2] == (byte) 0xbf) {
      data.skipNBytes(3);
      return data;
    }
    if ((head[0] == 'I' || head[0] == 'H') && DechunkingStream.skipHead(data)) {
      return data;
    }
    return Character.digit(head[0], 16) >= 0 && DechunkingStream.isChunked(data)
        ? new DechunkingStream(data)
        : null;
  }

  /** How far the file on disk has been read, in bytes. */
  public long packedBytesRead() {
    return file.delivered();
  }
}
