package io.epochwatch.input.unpack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.failure.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Lists a zip or tar archive, whose members are then read in place as if it were a folder. */
public final class Archive {
  public static final int MAX_MEMBERS = 10_000;

  private static final int TAR_MAGIC_OFFSET = 257;

  private Archive() {}

  public static boolean isTar(byte[] head) {
    String text = new String(head, ISO_8859_1);
    return text.startsWith("ustar\0", TAR_MAGIC_OFFSET)
        || text.startsWith("ustar  \0", TAR_MAGIC_OFFSET);
  }

  /** The files in it, by name; null if the file is no archive. */
  public static @Nullable List<StoredFile> members(Path path) throws IOException {
    byte[] head;
    try (InputStream in = Files.newInputStream(path)) {
      head = in.readNBytes(2 * TAR_MAGIC_OFFSET);
    }
    boolean zip = new String(head, ISO_8859_1).startsWith("PK\3\4");
    if (!zip && !isTar(head)) {
      return null;
    }
    List<StoredFile> members;
    try {
      members = zip ? Listing.ofZip(path) : Listing.ofTar(path);
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException("the " + (zip ? "zip" : "tar") + " archive is cut short or damaged", e);
    }
    if (members.size() > MAX_MEMBERS) {
      throw new BadInputException(
          "the archive holds more than the limit of " + MAX_MEMBERS + " files");
    }
    if (members.stream().mapToDouble(StoredFile::bytes).sum() > (double) Files.size(path)) {
      throw new BadInputException("the archive is damaged: its files overlap");
    }
    members.sort(Comparator.comparing(StoredFile::path));
    return members;
  }

  /** Apart, so that the library is loaded only when it is needed. */
  private static final class Listing {
    static List<StoredFile> ofZip(Path path) throws IOException {
      List<StoredFile> members = new ArrayList<>();
      try (ZipFile zip = ZipFile.builder().setPath(path).get()) {
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
          boolean deflated = entry.getMethod() == ZipArchiveEntry.DEFLATED;
          if (entry.getGeneralPurposeBit().usesEncryption()
              || (!deflated && entry.getMethod() != ZipArchiveEntry.STORED)) {
            throw new BadInputException(
                "the zip archive is encrypted or packed by a rare method; unpack it first");
          }
          if (!entry.isDirectory()) {
            members.add(
                new StoredFile(
                    shown(path, entry.getName()),
                    path,
                    entry.getDataOffset(),
                    entry.getCompressedSize(),
                    deflated,
                    entry.getCrc()));
          }
        }
      }
      return members;
    }

    static List<StoredFile> ofTar(Path path) throws IOException {
      List<StoredFile> members = new ArrayList<>();
      try (TarFile tar = new TarFile(path)) {
        for (TarArchiveEntry entry : tar.getEntries()) {
          if (entry.isFile() && entry.getSize() > 0) {
            members.add(
                new StoredFile(
                    shown(path, entry.getName()),
                    path,
                    entry.getDataOffset(),
                    entry.getSize(),
                    false,
                    StoredFile.NO_CHECKSUM));
          }
        }
      }
      return members;
    }

    /** A name for messages only, in characters that any locale's paths can hold. */
    private static Path shown(Path archive, String member) {
      return archive.resolve(member.replaceAll("[^ -~]", "_").replaceFirst("^(\\.?/)+", ""));
    }
  }
}
