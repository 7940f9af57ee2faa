package io.epochwatch.input.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Recognises, by their first bytes, unsupported files that users often pass by mistake, such as
 * u-blox UBX logs, 7-Zip archives or a saved login page. The error message can then say what the
 * file is and what to do with it.
 */
final class ForeignFormat {
  private static final String NEITHER = "neither RINEX nor RTCM 3";

  private record Known(String signature, String message) {}

  private static final List<Known> KNOWN =
      List.of(
          packed("PK\\x03\\x04", "a zip archive inside another container"),
          packed(".{257}ustar", "a tar archive inside another container"),
          packed("7z\\xbc\\xaf", "a 7-Zip archive"),
          packed("Rar!", "a RAR archive"),
          packed("\\xfd7zXZ", "compressed with xz"),
          packed("\\x28\\xb5\\x2f\\xfd", "compressed with Zstandard"),
          other("(?i)\\s*<(!doctype html|html)", "a web page, such as an archive's login page"),
          other("HTTP/1\\.[01] [3-5]", "a server's refusal"),
          other("SOURCETABLE 200|(.*\\n)?(STR|CAS);", "an NTRIP sourcetable"),
          other("version https://git-lfs", "a Git LFS pointer"),
          raw("JP055", "Javad or Topcon"),
          raw(".*\\xb5b[\\x01\\x02]", "u-blox UBX"),
          raw("\\$@", "Septentrio SBF"),
          raw(".*\\xaa\\x44\\x12\\x1c", "NovAtel"),
          new Known(".*\\$G[A-Z]{4},", NEITHER + " but NMEA, which holds no observations"));

  private ForeignFormat() {}

  private static Known packed(String signature, String what) {
    return new Known(signature, what + "; unpack it first");
  }

  private static Known other(String signature, String what) {
    return new Known(signature, "not GNSS data: " + NEITHER + " but " + what);
  }

  private static Known raw(String signature, String maker) {
    return new Known(signature, NEITHER + " but " + maker + " data; convert it to RINEX first");
  }

  /** Why a file with these first bytes cannot be used. */
  static String describe(byte[] head) {
    String text = new String(head, ISO_8859_1);
    for (Known known : KNOWN) {
      if (Pattern.compile(known.signature, Pattern.DOTALL).matcher(text).lookingAt()) {
        return known.message;
      }
    }
    return "not GNSS data: " + NEITHER;
  }
}
