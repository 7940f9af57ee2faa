package io.epochwatch;

import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Real receiver data, which lies beside the checkout in {@code ../shared}, or where {@code
 * -Dshared=PATH} says, and is never copied into it. Naming a folder that does not exist hides the
 * data on purpose.
 *
 * <p>Asking for an absent file skips the test. So ask in the test itself: not in a static
 * initialiser, a {@code @BeforeAll} or an argument source, where the tests could not be counted.
 */
public final class SharedData {
  private static final String PROPERTY = "shared";
  private static final Path ROOT =
      Path.of(System.getProperty(PROPERTY, "../shared")).toAbsolutePath().normalize();

  private SharedData() {}

  /** A file or folder under {@code ../shared/data}, such as {@code rtcm/rover_5hz_msm7.rtcm3}. */
  public static Path file(String name) {
    return existing("data", name);
  }

  /** A file or folder under {@code ../shared/cases}, such as {@code streams/frozen.rtcm3}. */
  public static Path caseFile(String name) {
    return existing("cases", name);
  }

  /** A script under {@code ../shared/tools}. */
  public static Path tool(String name) {
    return existing("tools", name);
  }

  private static Path existing(String folder, String name) {
    Path path = ROOT.resolve(folder).resolve(name);
    if (!Files.exists(path)) {
      boolean hidden = System.getProperty(PROPERTY) != null && !Files.exists(ROOT);
      Lack.REAL_DATA.skip(path + " is absent", hidden);
    }
    return path;
  }
}
