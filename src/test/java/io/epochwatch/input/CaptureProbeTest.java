package io.epochwatch.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.input.file.CaptureReader;
import io.epochwatch.rtcm.Streams;
import io.epochwatch.rtcm.frame.BitWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests that a capture without usable observations is refused, with a message that says what it
 * holds instead.
 */
class CaptureProbeTest {
  private static final byte[] STREAM = Simulated.bytes(Simulated.healthy(), 5);

  /** IS-GPS-200, table 20-XIV: the data bits that each parity bit covers. */
  private static final int[][] PARITY = {
    {1, 2, 3, 5, 6, 10, 11, 12, 13, 14, 17, 18, 20, 23},
    {2, 3, 4, 6, 7, 11, 12, 13, 14, 15, 18, 19, 21, 24},
    {1, 3, 4, 5, 7, 8, 12, 13, 14, 15, 16, 19, 20, 22},
    {2, 4, 5, 6, 8, 9, 13, 14, 15, 16, 17, 20, 21, 23},
    {1, 3, 5, 6, 7, 9, 10, 14, 15, 16, 17, 18, 21, 22, 24},
    {3, 5, 6, 8, 9, 10, 11, 13, 15, 19, 22, 23, 24}
  };

  @TempDir Path folder;

  private String refusal(byte[] bytes) throws IOException {
    Cli run =
        Cli.run("check", Files.write(folder.resolve("a.rtcm3"), bytes), "--date", Simulated.DAY);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out() + run.err()).doesNotContain("--nav");
    return run.err();
  }

  @Test
  void correctionsAreNamed() throws IOException {
    assertThat(
            refusal(
                Streams.join(Collections.nCopies(20, new BitWriter(1060).put(40, 7).toFrame()))))
        .contains("no observations", "1060 (SSR corrections)");
  }

  @Test
  void framesThatAllFailTheirCrcAreNamed() throws IOException {
    List<byte[]> frames = Streams.frames(STREAM);
    frames.forEach(frame -> frame[frame.length - 1] ^= 1);
    assertThat(refusal(Streams.join(frames))).contains("failed the CRC, and none passed");
  }

  @Test
  void dataBeforeTheFirstFrameIsReadUpToALimitThatARefusalNames() throws IOException {
    assertThat(refusal(Streams.join(List.of(new byte[CaptureReader.SEARCH_BYTES], STREAM))))
        .contains("1 MiB", "limit for data before the first frame");
    Path within =
        Files.write(
            folder.resolve("b.rtcm3"),
            Streams.join(List.of(new byte[CaptureReader.SEARCH_BYTES - 50_000], STREAM)));
    assertThat(Cli.run("check", within).out()).contains("5 of 5");
  }

  @Test
  void rtcm2IsNamed() throws IOException {
    assertThat(refusal(rtcm2())).contains("RTCM 2");
  }

  /** Twenty messages of type 3, which give the station's position. */
  static byte[] rtcm2() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int word = 0;
    for (int message = 0; message < 20; message++) {
      int head = (100 + message) << 11 | (message % 8) << 8 | 4 << 3;
      for (int data :
          new int[] {0x66 << 16 | 3 << 10 | 17, head, 0x181234, 0x560345, 0x67891c, 0x9abcde}) {
        word = word(data, word);
        for (int shift = 24; shift >= 0; shift -= 6) {
          bytes.write(0x40 | Integer.reverse(word >> shift) >>> 26);
        }
      }
    }
    return bytes.toByteArray();
  }

  private static int word(int data, int before) {
    int word = (before & 1) == 0 ? data : ~data & 0xffffff;
    for (int bit = 0; bit < PARITY.length; bit++) {
      int parity = bit == 0 || bit == 2 || bit == 5 ? before >> 1 : before;
      for (int place : PARITY[bit]) {
        parity ^= data >> (24 - place);
      }
      word = word << 1 | (parity & 1);
    }
    return word;
  }
}
