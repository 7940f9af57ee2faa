package io.epochwatch.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WholeFileTest {
  @TempDir Path folder;

  @Test
  void aWriteThatFailsLeavesTheEarlierFileAndNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("report"), "earlier");
    WholeFile.Content failing =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("No space left on device");
        };

    assertThatThrownBy(() -> WholeFile.write(file, failing))
        .hasMessageContainingAll(file.toString(), "No space left");

    assertThat(file).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactly("report");
  }

  @Test
  void aLinkStaysALinkAndItsTargetIsReplaced() throws IOException {
    Path target = Files.writeString(folder.resolve("target"), "earlier");
    Path link = Files.createSymbolicLink(folder.resolve("link"), target);

    WholeFile.writeText(link, "later");

    assertThat(link).isSymbolicLink();
    assertThat(target).hasContent("later");
  }

  @Test
  void aNameInGzIsCompressed() throws IOException {
    Path file = folder.resolve("report.gz");

    WholeFile.writeText(file, "5° mask");

    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      assertThat(new String(in.readAllBytes(), UTF_8)).isEqualTo("5° mask");
    }
  }

  @Test
  void aPlaceThatCannotBeWrittenIsRefusedWithTheCause() {
    assertThatThrownBy(() -> WholeFile.check(folder)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> WholeFile.check(folder.resolve("absent/report")))
        .hasMessageContaining("there is no folder");
  }
}
