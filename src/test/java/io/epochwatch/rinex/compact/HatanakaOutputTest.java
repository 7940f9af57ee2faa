package io.epochwatch.rinex.compact;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.rinex.Texts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the Hatanaka writer against files that data providers compressed with rnx2crx, and against
 * our own reader.
 */
class HatanakaOutputTest {
  /** Without the two lines that name the program. */
  private static List<String> compact(byte[] plain) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new HatanakaOutput(out, Instant.EPOCH).write(plain);
    return out.toString(ISO_8859_1).lines().skip(2).toList();
  }

  private static byte[] unpacked(String name) throws IOException {
    try (InputStream in = UnpackedFile.open(SharedData.file("rinex/" + name))) {
      return in.readAllBytes();
    }
  }

  /** The providers made these compact files with Hatanaka's own {@code rnx2crx}. */
  @ParameterizedTest
  @CsvSource({
    "ACOR00ESP_R_20213550000_01D_30S_MO.rnx, ACOR00ESP_R_20213550000_01D_30S_MO.crx",
    "plain/GRAS00FRA_R_20223151700_15M_01S_MO.rnx.gz, GRAS00FRA_R_20223151700_15M_01S_MO.crx.gz",
    "plain/TLSE00FRA_R_20240011200_15M_01S_MO.rnx.gz, TLSE00FRA_R_20240011200_15M_01S_MO.crx.gz",
    "plain/NYA100NOR_S_20241270000_01D_30S_MO.rnx.gz, NYA100NOR_S_20241270000_01D_30S_MO.crx.gz",
    "plain/ESBC00DNK_R_20201770000_01D_30S_MO.rnx.gz, ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz"
  })
  void everyLineEqualsThatOfTheProvidersFile(String plain, String twin) throws IOException {
    List<String> expected = new String(unpacked(twin), ISO_8859_1).lines().skip(2).toList();
    List<String> written = compact(unpacked(plain));
    int differing = Arrays.mismatch(written.toArray(), expected.toArray());
    if (differing >= 0) {
      assertThat(written.get(differing))
          .as("line %d", differing + 3)
          .isEqualTo(expected.get(differing));
    }
    assertThat(written).hasSameSizeAs(expected);
  }

  @Test
  void differencesRestartAfterAnEventAndAfterALargeStep() throws IOException {
    String body =
        Texts.epoch(0, 0, 1)
            + "G05"
            + Texts.fields(1, -0.5)
            + Texts.epoch(1, 0, 1)
            + "G05"
            + Texts.fields(1.01, 20_000_000)
            + Texts.epoch(1, 5, 0)
            + Texts.epoch(2, 0, 1)
            + "G05"
            + Texts.fields(1.03);
    assertThat(compact((Texts.header("3.05", Texts.GPS_TYPES) + body).getBytes(ISO_8859_1)))
        .endsWith(
            "> 2020 06 25 00 00  0.0000000  0  1      G05",
            "",
            "3&1000 3&-500 &&&&",
            " ".repeat(20) + "1",
            "",
            "10 3&20000000000",
            "> 2020 06 25 00 00  1.0000000  5  0",
            "> 2020 06 25 00 00  2.0000000  0  1      G05",
            "",
            "3&1030  &&&&");
  }
}
