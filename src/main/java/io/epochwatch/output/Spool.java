package io.epochwatch.output;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Buffers output until it is its turn to be written, such as one station's events while earlier
 * stations are still being checked. It holds up to 2 MB in memory, and the rest in a temporary
 * file.
 */
public final class Spool implements AutoCloseable {
  private static final int MOST_IN_MEMORY = 1 << 21;

  private final ByteArrayOutputStream recent = new ByteArrayOutputStream();
  private @Nullable Path overflow;

  public void add(String text) {
    add(text.getBytes(StandardCharsets.UTF_8));
  }

  public void add(byte[] bytes) {
    recent.writeBytes(bytes);
    if (recent.size() > MOST_IN_MEMORY) {
      try (OutputStream out = openOverflow()) {
        recent.writeTo(out);
        recent.reset();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Moves all of another spool to the end of this one. */
  public void take(Spool other) throws IOException {
    try (other) {
      if (other.overflow == null) {
        add(other.recent.toByteArray());
        return;
      }
      try (OutputStream out = openOverflow()) {
        recent.writeTo(out);
        recent.reset();
        other.writeTo(out);
      }
    }
  }

  public void writeTo(OutputStream out) throws IOException {
    if (overflow != null) {
      Files.copy(overflow, out);
    }
    recent.writeTo(out);
  }

  /** For a spool of text. */
  public void printTo(Writer out) throws IOException {
    if (overflow != null) {
      try (Reader text = Files.newBufferedReader(overflow)) {
        text.transferTo(out);
      }
    }
    out.write(recent.toString(StandardCharsets.UTF_8));
  }

  private OutputStream openOverflow() throws IOException {
    if (overflow == null) {
      overflow = Files.createTempFile("epochwatch-", ".spool");
      overflow.toFile().deleteOnExit();
    }
    return Files.newOutputStream(overflow, StandardOpenOption.APPEND);
  }

  @Override
  public void close() throws IOException {
    if (overflow != null) {
      Files.deleteIfExists(overflow);
    }
  }
}
