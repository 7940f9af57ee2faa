package io.epochwatch.process;

import io.epochwatch.failure.UnavailableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.rocksdb.NativeLibraryLoader;

/**
 * Unpacks RocksDB's native library from the jar and loads it. By itself RocksDB makes a new
 * temporary copy at each start, which {@code kill -9} leaves behind.
 */
final class RocksDbLibrary {
  private RocksDbLibrary() {}

  /** Loads it from the state directory or, if that is mounted {@code noexec}, a temporary one. */
  static synchronized void load(Path stateDirectory) throws IOException {
    try {
      NativeLibraryLoader.getInstance()
          .loadLibrary(Files.createDirectories(stateDirectory).toString());
    } catch (UnsatisfiedLinkError | RuntimeException e) {
      loadFromTemporaryFolder(stateDirectory);
    }
  }

  private static void loadFromTemporaryFolder(Path stateDirectory) throws IOException {
    Path folder = Files.createTempDirectory("epochwatch-rocksdb");
    try {
      NativeLibraryLoader.getInstance().loadLibrary(folder.toString());
    } catch (UnsatisfiedLinkError | RuntimeException e) {
      throw new UnavailableException(
          ("RocksDB's library loads neither from %s nor from %s (%s). It needs a 64-bit x86 or ARM"
                  + " system, and one of these folders mounted without noexec")
              .formatted(stateDirectory, folder.getParent(), e.getMessage()),
          null);
    } finally {
      // Linux and macOS keep a loaded library after its file is gone.
      Utils.delete(folder.toFile());
    }
  }
}
