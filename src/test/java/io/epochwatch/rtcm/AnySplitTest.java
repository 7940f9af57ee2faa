package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Simulated;
import io.epochwatch.fuzz.RtcmFuzzer;
import io.epochwatch.rtcm.epoch.WeekSource;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks that the decoder's output does not depend on how damaged or clean bytes are split. */
class AnySplitTest {
  private static final int HEAD_BYTES = 30_000;
  private static final int MOST_FAULTS = 60;
  private static final int MOST_SIZE_BITS = 12;
  private static final int TRIES_PER_CAPTURE = 12;
  private static final WeekSource SIMULATED_WEEK = WeekSource.onDate(Simulated.DAY);
  private static final byte[] SIMULATED = Simulated.bytes(Simulated.healthy(), 30);

  /** The start of a stream, with bytes changed, frames cut and false headers put in. */
  private static byte[] damaged(byte[] whole, int faults, Random random) {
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

  @Property(tries = 50, seed = "1")
  void anySplitOfAStreamGivesTheSameRecordsAndCounts(
      @ForAll @IntRange(max = MOST_FAULTS) int faults,
      @ForAll @IntRange(min = 1, max = MOST_SIZE_BITS) int sizeBits,
      @ForAll long seed) {
    Random random = new Random(seed);
    assertSplitChangesNothing(SIMULATED_WEEK, damaged(SIMULATED, faults, random), sizeBits, random);
  }

  @Property(tries = 30, seed = "1")
  void corruptMessagesWithValidCrcsPassTheFuzzersChecks(@ForAll long seed) {
    assertCorruptMessagesAreHandled(SIMULATED, new Random(seed));
  }

  /**
   * Not a jqwik property, because jqwik reports a test that is skipped for lack of data as failed.
   */
  @ParameterizedTest
  @EnumSource(Capture.class)
  void realCapturesSurviveAnySplitAndCorruptMessages(Capture capture) {
    byte[] whole = capture.bytes();
    Random random = new Random(capture.ordinal());
    for (int i = 0; i < TRIES_PER_CAPTURE; i++) {
      byte[] bytes = damaged(whole, i == 0 ? 0 : random.nextInt(MOST_FAULTS + 1), random);
      assertSplitChangesNothing(capture.week(), bytes, 1 + i % MOST_SIZE_BITS, random);
      assertCorruptMessagesAreHandled(whole, random);
    }
  }

  private static void assertSplitChangesNothing(
      WeekSource week, byte[] bytes, int sizeBits, Random random) {
    Decoded split = new Decoded(week);
    for (int at = 0; at < bytes.length; ) {
      int length = Math.min(random.nextInt(1 << sizeBits), bytes.length - at);
      split.decoder.accept(ByteBuffer.wrap(bytes, at, length), random.nextLong());
      at += length;
    }
    Decoded whole = Decoded.of(week, bytes);
    assertThat(split.finish().records).isEqualTo(whole.records);
    assertThat(split.counts()).isEqualTo(whole.counts());
  }

  private static void assertCorruptMessagesAreHandled(byte[] whole, Random random) {
    List<byte[]> frames = Streams.frames(damaged(whole, 0, random));
    frames.forEach(
        frame ->
            frame[3 + random.nextInt(Math.min(frame.length - 3, 30))] ^=
                (byte) (1 << random.nextInt(8)));
    RtcmFuzzer.fuzzerTestOneInput(Streams.join(frames));
  }
}
