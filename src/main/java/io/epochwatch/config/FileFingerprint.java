package io.epochwatch.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells that a file has been edited or replaced, without reading it. */
public final class FileFingerprint {
  private FileFingerprint() {}

  /** The file's real path, modification time and size; empty if there is no such file. */
  public static List<Object> of(@Nullable Path file) {
    try {
      return file == null
          ? List.of()
          : List.of(file.toRealPath(), Files.getLastModifiedTime(file), Files.size(file));
    } catch (IOException e) {
      return List.of();
    }
  }
}
