package io.epochwatch.ntrip;

import io.epochwatch.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.time.LocalDate;

/** The same 33 epochs of a Trimble Alloy, as its caster sent them in three transfer codings. */
public final class Alloy {
  public static final LocalDate DATE = LocalDate.of(2024, 8, 18);
  public static final int EPOCHS = 33;

  private Alloy() {}

  /** The capture in the coding {@code plain}, {@code chunked} or {@code chunked_gzip}. */
  public static byte[] bytes(String coding) throws IOException {
    return Files.readAllBytes(SharedData.file("rtcm/trimble_alloy_http_" + coding + ".rtcm3"));
  }
}
