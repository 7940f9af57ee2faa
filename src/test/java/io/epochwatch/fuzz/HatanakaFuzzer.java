package io.epochwatch.fuzz;

import io.epochwatch.rinex.Texts;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Jazzer target for Hatanaka files. Each input is appended to a valid header of each version, so
 * that every mutation reaches the decompressor.
 */
public final class HatanakaFuzzer {
  private static final List<String> HEADERS =
      List.of(
          header(
              "1.0",
              "2.11",
              Texts.line(
                  "     7    L1    L2    C1    P2    P1    S1    S2", "# / TYPES OF OBSERV")),
          header(
              "3.0",
              "3.04",
              Texts.line(
                      "G   12 C1C L1C S1C C2S L2S S2S C2W L2W S2W C5Q L5Q S5Q",
                      "SYS / # / OBS TYPES")
                  + Texts.line("R    3 C1C L1C S1C", "SYS / # / OBS TYPES")));

  private HatanakaFuzzer() {}

  private static String header(String compactVersion, String version, String types) {
    return Texts.line(compactVersion, "CRINEX VERS   / TYPE") + Texts.header(version, types);
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    String body = new String(input, StandardCharsets.ISO_8859_1);
    for (String header : HEADERS) {
      RinexFuzzer.fuzzerTestOneInput((header + body).getBytes(StandardCharsets.ISO_8859_1));
    }
  }
}
