package io.epochwatch.input.navigation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.input.file.FileProblem;
import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * A folder with copies of downloaded navigation files, so that each is fetched once and still
 * serves when the network is away. A copy holds the server's bytes unchanged, and its modification
 * time is when the server last confirmed it. Copies are replaced atomically, so several processes
 * may share the folder. The folder is not touched until an address is used.
 */
public final class NavigationCache {

  private static final Duration KEPT = Duration.ofDays(7);

  private static final String PREFIX = "nav-";
  private static final Pattern OWN_NAME = Pattern.compile(PREFIX + "[0-9a-f]{16}-.*");

  private final Path folder;

  public NavigationCache(Path folder) {
    this.folder = folder;
  }

  /** The user's cache folder, by the XDG Base Directory Specification. */
  public static Path defaultFolder() {
    String base = System.getenv("XDG_CACHE_HOME");
    Path caches =
        base != null && Path.of(base).isAbsolute()
            ? Path.of(base)
            : Path.of(
                System.getenv().getOrDefault("HOME", System.getProperty("user.home")), ".cache");
    return caches.resolve("epochwatch");
  }

  /** Where the copy of a file belongs. The name has a hash of the address, but no secret of it. */
  Path placeOf(URI file) {
    UUID hash = UUID.nameUUIDFromBytes(file.toString().getBytes(UTF_8));
    return folder.resolve(
        PREFIX + HexFormat.of().toHexDigits(hash.getMostSignificantBits()) + "-" + nameOf(file));
  }

  /** The last part of the address's path, made fit to be a file's name. */
  static String nameOf(URI file) {
    String name = file.getRawPath().replaceFirst(".*/", "").replaceAll("[^\\w.-]", "_");
    return name.isEmpty() ? "index" : name.substring(0, Math.min(name.length(), 100));
  }

  /** Writes bytes to a hidden file in the folder, from where they can be moved into place. */
  Path draft(byte[] bytes) throws IOException {
    Path draft =
        Files.createDirectories(folder).resolve(".epochwatch-" + UUID.randomUUID() + ".part");
    try {
      return Files.write(draft, bytes);
    } catch (IOException e) {
      Files.deleteIfExists(draft);
      throw e;
    }
  }

  /** Deletes the copies that have been neither fetched nor read for a week. */
  void evict(Instant now) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        if (OWN_NAME.matcher(String.valueOf(file.getFileName())).matches()
            && lastUse(file).plus(KEPT).isBefore(now)) {
          Files.deleteIfExists(file);
        }
      }
    } catch (NoSuchFileException deletedByAnotherProcess) {
      // The next download evicts the rest.
    }
  }

  private static Instant lastUse(Path file) throws IOException {
    BasicFileAttributes times = Files.readAttributes(file, BasicFileAttributes.class);
    return Collections.max(List.of(times.lastModifiedTime(), times.lastAccessTime())).toInstant();
  }

  @Override
  public String toString() {
    return FileProblem.printable(folder);
  }
}
