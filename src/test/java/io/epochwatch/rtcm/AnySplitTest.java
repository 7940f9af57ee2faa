package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.fuzz.RtcmFuzzer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class AnySplitTest {
  private static final int HEAD_BYTES = 30_000;

  /** The start of a capture, with bytes changed, frames cut and false headers put in. */
  private static byte[] damaged(Capture capture, int faults, Random random) {
    byte[] whole = capture.bytes();
    byte[] bytes = Arrays.copyOf(whole, Math.min(whole.length, HEAD_BYTES));
    for (int i = 0; i < faults; i++) {
      int at = random.nextInt(bytes.length - 100);
      switch (random.nextInt(3)) {
        case 0 -> bytes[at] = (byte) random.nextInt();
        case 1 -> System.arraycopy(bytes, at + 50, bytes, at, bytes.length - at - 50);
        default -> ByteBuffer.wrap(bytes).putShort(at, (short) (0xD300 + random.nextInt(4)));
      }
    }
    return bytes;
  }

  @Property(tries = 200, seed = "1")
  void anySplitOfAStreamGivesTheSameRecordsAndCounts(
      @ForAll Capture capture,
      @ForAll @IntRange(max = 60) int faults,
      @ForAll @IntRange(min = 1, max = 12) int sizeBits,
      @ForAll long seed) {
    Random random = new Random(seed);
    byte[] bytes = damaged(capture, faults, random);
    Decoded split = new Decoded(capture.week());
    for (int at = 0; at < bytes.length; ) {
      int length = Math.min(random.nextInt(1 << sizeBits), bytes.length - at);
      split.decoder.accept(ByteBuffer.wrap(bytes, at, length), random.nextLong());
      at += length;
    }
    Decoded whole = Decoded.of(capture.week(), bytes);
    assertThat(split.finish().records).isEqualTo(whole.records);
    assertThat(split.counts()).isEqualTo(whole.counts());
  }

  @Property(tries = 100, seed = "1")
  void nonsenseUnderSoundCrcsKeepsTheDecodersPromises(@ForAll Capture capture, @ForAll long seed) {
    Random random = new Random(seed);
    List<byte[]> frames = Streams.frames(damaged(capture, 0, random));
    frames.forEach(
        frame ->
            frame[3 + random.nextInt(Math.min(frame.length - 3, 30))] ^=
                (byte) (1 << random.nextInt(8)));
    RtcmFuzzer.fuzzerTestOneInput(Streams.join(frames));
  }
}
