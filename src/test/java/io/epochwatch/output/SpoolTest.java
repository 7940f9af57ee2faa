package io.epochwatch.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpoolTest {
  /** The larger size does not stay in memory. */
  @ParameterizedTest
  @CsvSource({"10, 10", "10, 3000000", "3000000, 10", "3000000, 3000000"})
  void bytesKeepTheirOrderInMemoryAndOnDisk(int ownBytes, int takenBytes) throws IOException {
    String own = "a".repeat(ownBytes);
    String taken = "c".repeat(takenBytes);
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    try (Spool spool = new Spool();
        Spool other = new Spool()) {
      spool.add(own);
      spool.add("b");
      other.add(taken);
      other.add("d");
      spool.take(other);
      spool.add("e");
      spool.writeTo(out);
    }

    assertThat(Arrays.mismatch(out.toByteArray(), (own + "b" + taken + "de").getBytes(UTF_8)))
        .isNegative();
  }
}
