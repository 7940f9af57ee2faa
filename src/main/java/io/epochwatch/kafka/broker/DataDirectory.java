package io.epochwatch.kafka.broker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.LaterFormatException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The folder given by {@code --data-dir}, where the embedded broker and a processor keep their
 * files. Opening it takes a file lock against a second process. It also checks the file {@code
 * format}, so that a release refuses a folder that a later release has written.
 */
public final class DataDirectory implements AutoCloseable {
  /**
   * The folder's format, raised with every new format of the state. Releases with format 1 erase
   * state that they cannot read, and only this number makes them refuse the folder.
   */
  private static final int FORMAT = 3;

  private static final String MARK = "epochwatch-data ";
  private static final Pattern MARKED = Pattern.compile(MARK + "(\\d{1,9})\\s*");

  /**
   * The folders that this JVM has open. Closing any channel to a file drops the process's lock on
   * it, so a second channel must never be opened.
   */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel lock;

  private DataDirectory(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /**
   * Creates the folder if needed, and locks it. Kafka's own lock comes too late: by then a second
   * broker has damaged the first one's files.
   */
  public static DataDirectory open(Path given) throws IOException {
    if (given.toAbsolutePath().toString().contains(",")) {
      throw new BadInputException(
          "the data directory " + given.toAbsolutePath() + " has a comma, which Kafka cannot take");
    }
    Path path = Files.createDirectories(given).toRealPath();
    // Checked before the lock file is created, so that a refused folder stays unchanged.
    requireKnownFormat(path.resolve("format"));
    if (!HELD_HERE.add(path)) {
      throw inUse(given);
    }
    DataDirectory directory = null;
    try {
      directory = new DataDirectory(path, FileChannel.open(path.resolve("lock"), CREATE, WRITE));
      if (directory.lock.tryLock() == null) {
        throw inUse(given);
      }
      if (requireKnownFormat(path.resolve("format")) < FORMAT) {
        mark(path.resolve("format"));
      }
      return directory;
    } catch (IOException | RuntimeException e) {
      if (directory != null) {
        directory.lock.close();
      }
      HELD_HERE.remove(path);
      throw e;
    }
  }

  Path path() {
    return path;
  }

  private static BadInputException inUse(Path path) {
    return new BadInputException(
        "the data directory "
            + path
            + " is in use by another Epochwatch; stop that one or give another --data-dir");
  }

  private static void mark(Path file) throws IOException {
    Path draft = Files.writeString(file.resolveSibling("format.new"), MARK + FORMAT + "\n");
    try (FileChannel channel = FileChannel.open(draft, WRITE)) {
      channel.force(true);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** The format that the file names, or 0 if there is no file. */
  private static int requireKnownFormat(Path file) throws IOException {
    if (!Files.exists(file)) {
      return 0;
    }
    Matcher mark = MARKED.matcher(Files.size(file) > 100 ? "" : Files.readString(file, ISO_8859_1));
    if (!mark.matches()) {
      throw new BadInputException(file + " is not Epochwatch's; give another --data-dir");
    }
    int format = Integer.parseInt(mark.group(1));
    if (format > FORMAT) {
      throw new LaterFormatException(
          "%s has format %d; this release reads up to %d. It is left as it is: run the later release again, or give another --data-dir"
              .formatted(file.getParent(), format, FORMAT));
    }
    return format;
  }

  @Override
  public void close() throws IOException {
    lock.close();
    HELD_HERE.remove(path);
  }
}
