package io.epochwatch.station;

import io.epochwatch.text.Text;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The rules for station names: which names the configuration accepts, how a name is derived from a
 * file's name, and how a name is made safe for use in a file's name.
 */
public final class StationName {
  // The lengths of RINEX's two kinds of name, such as WTZR and WTZR00DEU.
  public static final int SHORT_LENGTH = 4;
  private static final int LONG_LENGTH = 9;

  private static final int UNDERSCORES_OF_LONG_NAME = 5;
  private static final Pattern VALID =
      Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_.:+()#@ -]{0,99}");
  private static final Pattern PACKED = Pattern.compile("(?i)(?<=.)(\\.(gz|z|bz2))+$");
  private static final Pattern LONG = Pattern.compile("(?i)[a-z0-9]{4}[0-9]{2}[a-z]{3}_.*");
  private static final Pattern SHORT =
      Pattern.compile("(?i)\\w{4}[0-3][0-9]{2}[a-x0-9]([0-5][0-9])?\\.([0-9]{2}[a-z]|rnx|crx|obs)");

  private StationName() {}

  /**
   * Returns the station that a file is named for: the first nine characters of a RINEX long name or
   * four of a short one, in capitals. For any other file it is the name without its extension.
   */
  public static String of(Path file) {
    String name = unpackedName(file);
    int length =
        LONG.matcher(name).matches()
            ? LONG_LENGTH
            : SHORT.matcher(name).matches() ? SHORT_LENGTH : 0;
    if (length > 0) {
      return name.substring(0, length).toUpperCase(Locale.ROOT);
    }
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  /** Whether the name follows one of RINEX's two conventions. */
  public static boolean isConventional(Path file) {
    String name = unpackedName(file);
    return LONG.matcher(name).matches() || SHORT.matcher(name).matches();
  }

  /** Anubis's rule: nine characters if there are five underscores or more, else four. */
  public static String asAnubis(Path file) {
    String name = String.valueOf(file.getFileName());
    boolean isLong = name.length() - name.replace("_", "").length() >= UNDERSCORES_OF_LONG_NAME;
    return name.substring(0, Math.min(name.length(), isLong ? LONG_LENGTH : SHORT_LENGTH))
        .toUpperCase(Locale.ROOT);
  }

  /** The file's stem, in characters that a URL takes as they are. */
  public static String asMountpoint(Path file) {
    String stem = String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    return stem.replaceAll("[^\\w.-]", "_");
  }

  /**
   * Replaces all but letters, digits and hyphens, so that the name cannot lead to another folder.
   */
  public static String inFileName(String name) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      safe.append(c < 128 && (Character.isLetterOrDigit(c) || c == '-') ? c : '_');
    }
    return safe.isEmpty() ? "_" : safe.toString();
  }

  /** Whether the configuration may give a station or a caster this name. */
  public static boolean isValid(String name) {
    return VALID.matcher(name).matches();
  }

  private static String unpackedName(Path file) {
    Path last = file.getFileName();
    return PACKED
        .matcher(Text.withoutControls(String.valueOf(last == null ? file : last), '?'))
        .replaceFirst("");
  }
}
