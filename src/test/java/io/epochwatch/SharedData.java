package io.epochwatch;

import io.epochwatch.needs.Prerequisite;
import io.epochwatch.needs.RealFile;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Real receiver data, which lies beside the checkout in {@code ../shared}, or where {@code
 * -Dshared=PATH} says, and is never copied into it. Naming a folder that does not exist hides the
 * data on purpose.
 *
 * <p>Asking for an absent file skips the test. So ask in the test or its set-up methods. A static
 * initialiser or a jqwik property would fail, and an argument source would hide how many tests it
 * has.
 */
public final class SharedData {
  private static final String PROPERTY = "shared";
  private static final Path ROOT =
      Path.of(System.getProperty(PROPERTY, "../shared")).toAbsolutePath().normalize();

  private SharedData() {}

  /** A file or folder under {@code ../shared/data}, such as {@code rtcm/rover_5hz_msm7.rtcm3}. */
  public static Path file(String name) {
    if (!RealFile.isListed(name)) {
      throw new IllegalArgumentException("add " + name + " and its origin to " + RealFile.LIST);
    }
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
    boolean hidden = System.getProperty(PROPERTY) != null && !Files.exists(ROOT);
    Prerequisite.REAL_DATA.skipUnless(Files.exists(path), path + " is absent", hidden);
    return path;
  }
}
