package io.epochwatch;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** What each release has stored, in {@code stored/N}. A file there is a list of byte strings. */
public final class StoredFixtures {
  private StoredFixtures() {}

  /** The folders of the releases that stored a file of this name. */
  public static Stream<Path> releasesWith(String name) throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("src/test/resources/stored"))) {
      return folders.filter(folder -> Files.exists(folder.resolve(name))).toList().stream();
    }
  }

  public static List<byte[]> read(Path file) throws IOException {
    List<byte[]> items = new ArrayList<>();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      for (CodedInputStream coded = CodedInputStream.newInstance(in); !coded.isAtEnd(); ) {
        items.add(coded.readByteArray());
      }
    }
    return items;
  }

  public static void write(Path file, List<byte[]> items) throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      CodedOutputStream coded = CodedOutputStream.newInstance(out);
      for (byte[] item : items) {
        coded.writeByteArrayNoTag(item);
      }
      coded.flush();
    }
  }
}
