package io.epochwatch.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.failure.UnavailableException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.GZIPOutputStream;

/**
 * Writes a file atomically, by renaming a temporary one, so that no reader sees half of it. A name
 * that ends in .gz is compressed.
 */
public final class WholeFile {
  private static final int BUFFER_BYTES = 1 << 16;

  /** What goes into the file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private WholeFile() {}

  /** Refuses a place that cannot be written, so that no work is done in vain. */
  public static void check(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder; name the file to write");
    }
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(file + ": there is no folder " + folder);
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new BadInputException(file + ": permission denied");
    }
  }

  public static void writeText(Path file, String text) {
    write(file, out -> out.write(text.getBytes(UTF_8)));
  }

  public static void write(Path file, Content content) {
    check(file);
    boolean gzip = file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A pipe or a device, such as /dev/stdout, must not be replaced.
        writeTo(Files.newOutputStream(file), gzip, content);
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file, gzip, content);
      }
    } catch (IOException e) {
      throw failed(file, e);
    } catch (UncheckedIOException e) {
      throw failed(file, Objects.requireNonNull(e.getCause()));
    }
  }

  private static void replace(Path file, boolean gzip, Content content) throws IOException {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path part = file.resolveSibling(".epochwatch-" + unique + ".part");
    part.toFile().deleteOnExit();
    try {
      writeTo(Files.newOutputStream(part, CREATE_NEW), gzip, content);
      Files.move(part, file, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(part);
    }
  }

  private static void writeTo(OutputStream raw, boolean gzip, Content content) throws IOException {
    try (raw;
        OutputStream out =
            new BufferedOutputStream(
                gzip ? new GZIPOutputStream(raw, BUFFER_BYTES) : raw, BUFFER_BYTES)) {
      content.writeTo(out);
    }
  }

  private static UnavailableException failed(Path file, IOException cause) {
    return new UnavailableException(
        file + ": cannot be written: " + ExplainedException.describe(cause), cause);
  }
}
