package io.epochwatch.input;

import io.epochwatch.input.file.FileProblem;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;

/** Names a station after its file. */
public final class StationName {
  private static final Pattern PACKED = Pattern.compile("(?i)(?<=.)(\\.(gz|z|bz2))+$");
  private static final Pattern LONG = Pattern.compile("(?i)[a-z0-9]{4}[0-9]{2}[a-z]{3}_.*");
  private static final Pattern SHORT =
      Pattern.compile("(?i)\\w{4}[0-3][0-9]{2}[a-x0-9]([0-5][0-9])?\\.([0-9]{2}[a-z]|rnx|crx|obs)");

  private StationName() {}

  /** Nine characters of a RINEX long name or four of a short one, in capitals; else the stem. */
  public static String of(Path file) {
    String name = unpackedName(file);
    int length = LONG.matcher(name).matches() ? 9 : SHORT.matcher(name).matches() ? 4 : 0;
    if (length > 0) {
      return name.substring(0, length).toUpperCase(Locale.ROOT);
    }
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  /** Whether the name follows one of RINEX's two conventions. */
  static boolean isConventional(Path file) {
    String name = unpackedName(file);
    return LONG.matcher(name).matches() || SHORT.matcher(name).matches();
  }

  private static String unpackedName(Path file) {
    Path last = file.getFileName();
    return PACKED.matcher(FileProblem.printable(last == null ? file : last)).replaceFirst("");
  }
}
