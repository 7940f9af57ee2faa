package io.epochwatch;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real receiver data, which lies beside the checkout and is never copied into it. */
public final class SharedData {
  private static final Path ROOT = Path.of("../shared").toAbsolutePath().normalize();

  private SharedData() {}

  /** A file or folder under {@code ../shared/data}, such as {@code rtcm/rover_5hz_msm7.rtcm3}. */
  public static Path file(String name) {
    return existing(ROOT.resolve("data").resolve(name));
  }

  /** A script under {@code ../shared/tools}. */
  public static Path tool(String name) {
    return existing(ROOT.resolve("tools").resolve(name));
  }

  private static Path existing(Path path) {
    Tools.require(Files.exists(path), path + " is absent");
    return path;
  }
}
