package io.epochwatch.survey;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.text.TextFile;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Reads a coordinates file into a {@link Survey}. The content tells whether it is SINEX or CSV,
 * whether it is compressed with gzip, and its encoding.
 */
public final class CoordinatesFile {
  /**
   * No more than this is read. It holds over 100,000 rows of CSV. A SINEX file may be longer, since
   * its covariance matrices follow the blocks that are needed.
   */
  static final int MAX_BYTES = 16 << 20;

  private static final String LIMIT = "the limit of " + (MAX_BYTES >> 20) + " MiB";

  private CoordinatesFile() {}

  /**
   * Reads the whole file, or refuses it.
   *
   * @throws BadInputException with the line and the cause, if any part of the file cannot be used
   */
  public static Survey read(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + " is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return read(file.toString(), in);
    } catch (IOException e) {
      throw new BadInputException(ExplainedException.describe(e), e);
    }
  }

  /** The same from a stream, where {@code file} is its name in messages. */
  public static Survey read(String file, InputStream in) throws IOException {
    byte[] bytes = unpack(file, new BufferedInputStream(in));
    boolean whole = bytes.length <= MAX_BYTES;
    String text = TextFile.decode(bytes);
    if (SinexReader.isSinex(text)) {
      return new SinexReader(file).read(text, whole ? "the end of the file" : LIMIT);
    }
    if (!whole) {
      throw new BadInputException(file + " is larger than " + LIMIT);
    }
    return new CoordinatesCsvReader(file).read(text);
  }

  private static byte[] unpack(String file, BufferedInputStream in) throws IOException {
    in.mark(4);
    byte[] head = Arrays.copyOf(in.readNBytes(4), 4);
    in.reset();
    boolean isZip = head[0] == 'P' && head[1] == 'K' && head[2] == 3 && head[3] == 4;
    boolean isOldExcel = head[0] == (byte) 0xD0 && head[1] == (byte) 0xCF && head[2] == 0x11;
    if (isZip || isOldExcel) {
      throw new BadInputException(file + " is a workbook or an archive; save the table as CSV");
    }
    if (head[0] == 0x1F && head[1] == (byte) 0x9D) {
      throw new BadInputException(file + " is compressed as .Z; unpack it with 'gzip -d'");
    }
    boolean isGzip = head[0] == 0x1F && head[1] == (byte) 0x8B;
    try (InputStream plain = isGzip ? new GZIPInputStream(in) : in) {
      return plain.readNBytes(MAX_BYTES + 1);
    } catch (ZipException | EOFException e) {
      throw new BadInputException(file + ": the gzip data is damaged or cut short", e);
    }
  }
}
