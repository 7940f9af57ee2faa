package io.epochwatch.input.unpack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.input.unpack.StoredFile.Extent;
import io.epochwatch.input.unpack.StoredFile.Store;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Lists the files inside a zip or tar archive, so that it can be read like a folder. Members of zip
 * and plain tar archives are read in place. A compressed tar archive is first unpacked into a
 * temporary file.
 */
public final class Archive {
  public static final int MAX_MEMBERS = 10_000;

  private static final int TAR_MAGIC_OFFSET = 257;

  private Archive() {}

  public static boolean isTar(byte[] head) {
    String text = new String(head, ISO_8859_1);
    return text.startsWith("ustar\0", TAR_MAGIC_OFFSET)
        || text.startsWith("ustar  \0", TAR_MAGIC_OFFSET);
  }

  private record Member(Path shown, Extent extent) {}

  /**
   * The files in it, by name; null if the file is no archive.
   *
   * @param damage receives the error if a compressed tar archive is cut short; the files before the
   *     cut are still returned
   */
  public static @Nullable List<StoredFile> members(Path path, Consumer<IOException> damage)
      throws IOException {
    byte[] head;
    try (InputStream in = Files.newInputStream(path)) {
      head = in.readNBytes(2 * TAR_MAGIC_OFFSET);
    }
    boolean zip = new String(head, ISO_8859_1).startsWith("PK\3\4");
    if (!zip && !isTar(head)) {
      return DecompressingStream.formatOf(head) == null ? null : ofCompressedTar(path, damage);
    }
    List<Member> members;
    try {
      members = zip ? Listing.ofZip(path) : Listing.ofTar(path);
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException("the " + (zip ? "zip" : "tar") + " archive is cut short or damaged", e);
    }
    if (members.stream().mapToDouble(member -> member.extent.bytes()).sum()
        > (double) Files.size(path)) {
      throw new BadInputException("the archive is damaged: its files overlap");
    }
    return stored(members, Store.of(path), Files.size(path));
  }

  private static @Nullable List<StoredFile> ofCompressedTar(Path path, Consumer<IOException> damage)
      throws IOException {
    try (UnpackedFile in = UnpackedFile.open(path)) {
      if (!isTar(in.peek(2 * TAR_MAGIC_OFFSET))) {
        return null;
      }
      ScratchStore store = new ScratchStore();
      List<Member> members = new ArrayList<>();
      try {
        Listing.copyTar(path, in, store, members);
      } catch (IOException e) {
        damage.accept(e);
      }
      return stored(members, store, Files.size(path));
    }
  }

  private static List<StoredFile> stored(List<Member> members, Store store, long archiveBytes) {
    if (members.size() > MAX_MEMBERS) {
      throw new BadInputException(
          "the archive holds more than the limit of " + MAX_MEMBERS + " files");
    }
    long allBytes = members.stream().mapToLong(member -> member.extent.bytes()).sum();
    List<StoredFile> files = new ArrayList<>();
    for (Member member : members) {
      ExpansionLimit share = ExpansionLimit.ofMember(member.extent.bytes(), allBytes, archiveBytes);
      files.add(new StoredFile(member.shown, store, member.extent, share));
    }
    files.sort(Comparator.comparing(StoredFile::path));
    return files;
  }

  /**
   * The code that uses Commons Compress. It is a separate class so that the library is loaded only
   * when needed.
   */
  private static final class Listing {
    static List<Member> ofZip(Path path) throws IOException {
      List<Member> members = new ArrayList<>();
      double statedBytes = 0;
      try (ZipFile zip = ZipFile.builder().setPath(path).get()) {
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
          boolean deflated = entry.getMethod() == ZipArchiveEntry.DEFLATED;
          if (entry.getGeneralPurposeBit().usesEncryption()
              || (!deflated && entry.getMethod() != ZipArchiveEntry.STORED)) {
            throw new BadInputException(
                "the zip archive is encrypted or packed by a rare method; unpack it first");
          }
          if (!entry.isDirectory()) {
            Extent extent =
                new Extent(
                    entry.getDataOffset(), entry.getCompressedSize(), deflated, entry.getCrc());
            members.add(new Member(shown(path, entry.getName()), extent));
            statedBytes += (double) entry.getSize();
          }
        }
      }
      // An archive that understates its sizes is stopped as its members are read.
      if (!ExpansionLimit.OF_FILE.allows(statedBytes, Files.size(path))) {
        throw new BadInputException("the archive " + ExpansionLimit.REFUSAL);
      }
      return members;
    }

    static List<Member> ofTar(Path path) throws IOException {
      List<Member> members = new ArrayList<>();
      try (TarFile tar = new TarFile(path)) {
        for (TarArchiveEntry entry : tar.getEntries()) {
          if (entry.isFile() && entry.getSize() > 0) {
            Extent extent = Extent.plain(entry.getDataOffset(), entry.getSize());
            members.add(new Member(shown(path, entry.getName()), extent));
          }
        }
      }
      return members;
    }

    /** Adds each member as it is copied, also one that breaks off. */
    static void copyTar(Path path, InputStream in, ScratchStore store, List<Member> members)
        throws IOException {
      TarArchiveInputStream tar = new TarArchiveInputStream(in);
      for (TarArchiveEntry entry; members.size() <= MAX_MEMBERS && (entry = next(tar)) != null; ) {
        // A sparse file's holes are filled in after decompression, so they would escape the
        // expansion limit.
        if (entry.isSparse()) {
          throw new IOException("the tar archive holds a sparse file; unpack it first");
        }
        long offset = store.size();
        try {
          store.append(tar);
        } finally {
          if (store.size() > offset) {
            members.add(
                new Member(
                    shown(path, entry.getName()), Extent.plain(offset, store.size() - offset)));
          }
        }
      }
      // The compression's checksum comes after the archive's end.
      in.transferTo(OutputStream.nullOutputStream());
    }

    private static @Nullable TarArchiveEntry next(TarArchiveInputStream tar) throws IOException {
      try {
        return tar.getNextEntry();
      } catch (IllegalArgumentException e) {
        throw new IOException("the tar archive is damaged", e);
      }
    }

    /** A name for messages only, in characters that any locale's paths can hold. */
    private static Path shown(Path archive, String member) {
      return archive.resolve(member.replaceAll("[^ -~]", "_").replaceFirst("^(\\.?/)+", ""));
    }
  }
}
