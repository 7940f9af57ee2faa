package io.epochwatch.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;

/** Jazzer target for SINEX files: {@link CoordinatesFuzzer}, on input that begins as SINEX does. */
public final class SinexFuzzer {
  private SinexFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    CoordinatesFuzzer.fuzzerTestOneInput(
        ("%=SNX\n" + new String(input, ISO_8859_1)).getBytes(ISO_8859_1));
  }
}
