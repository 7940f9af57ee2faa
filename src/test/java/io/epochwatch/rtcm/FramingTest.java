package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.rtcm.frame.BitWriter;
import io.epochwatch.rtcm.frame.Crc24q;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Checks that frames are found among other protocols and damage, and that errors are counted. */
class FramingTest {
  private static final byte[] EMPTY_FRAME = {(byte) 0xD3, 0, 0, 0x47, (byte) 0xEA, 0x4B};

  /** Another protocol's bytes that announce a frame of the greatest length. */
  private static final byte[] FALSE_HEADER = {(byte) 0xB5, 0x62, (byte) 0xD3, 0x03, (byte) 0xFF, 0};

  private final List<byte[]> frames = Streams.at(0, 1, 2, 3);

  @Test
  void theCrcOfTheUsualCheckStringIsThePublishedOne() {
    assertThat(Crc24q.of("123456789".getBytes(StandardCharsets.US_ASCII), 0, 9))
        .isEqualTo(0xCDE703);
  }

  @Test
  void emptyFramesTextAndProprietaryMessagesAreSkippedAndCounted() {
    List<Epoch> clean = Decoded.of(frames).epochs();
    frames.add(9, EMPTY_FRAME);
    frames.add(6, "$GPTXT,hi*00\r\n".getBytes(StandardCharsets.US_ASCII));
    frames.add(2, new BitWriter(4094).put(20, 7).toFrame());
    Decoded decoded = Decoded.of(frames);
    assertThat(decoded.epochs()).isEqualTo(clean);
    assertThat(decoded.counts())
        .extracting("skippedBytes", "skippedFrames", "crcErrors")
        .containsExactly(14L, 2L, 0L);
  }

  @Test
  void aFalseHeaderIsNoCrcErrorAndHoldsNothingBack() {
    frames.add(12, FALSE_HEADER);
    Decoded decoded = new Decoded(Streams.WEEK).feed(Streams.join(frames));
    assertThat(decoded.seconds()).containsExactly(0.0, 1.0, 2.0, 3.0);
    assertThat(decoded.counts().crcErrors()).isZero();
  }

  @Test
  void eachDamagedFrameInARowIsOneCrcError() {
    frames.get(5)[20] ^= 1;
    frames.get(6)[20] ^= 1;
    Decoded decoded = Decoded.of(frames);
    assertThat(decoded.epochs()).extracting(Epoch::rowCount).containsExactly(4, 2, 4, 4);
    assertThat(decoded.counts().crcErrors()).isEqualTo(2);
  }

  @Test
  void aCutFrameCostsNoOtherFrame() {
    frames.add(8, new byte[] {(byte) 0xD3, 0x03, 0x00, 0x43, 0x50});
    Decoded decoded = Decoded.of(frames);
    assertThat(decoded.epochs()).extracting(Epoch::rowCount).containsExactly(4, 4, 4, 4);
    assertThat(decoded.counts().crcErrors()).isOne();
  }

  @Test
  void aFlushInsideAFrameLosesNothing() {
    byte[] bytes = Streams.join(frames);
    int cut = bytes.length / 2 + 10;
    Decoded decoded = new Decoded(Streams.WEEK).feed(Arrays.copyOf(bytes, cut));
    decoded.decoder.flush();
    decoded.feed(Arrays.copyOfRange(bytes, cut, bytes.length)).finish();
    assertThat(decoded.records).isEqualTo(Decoded.of(frames).records);
  }

  @Test
  void aTruncatedMessageOfAnyTypeWithAValidCrcIsSkipped() {
    for (byte[] frame : Streams.frames(Capture.USCL.bytes())) {
      for (int length = 0; length < frame.length - 6; length++) {
        Decoded decoded = Decoded.of(List.of(Streams.shortened(frame, length)));
        assertThat(decoded.counts().skippedBytes()).isZero();
        assertThat(decoded.epochs()).as("%d cut to %d", Streams.type(frame), length).isEmpty();
      }
    }
  }
}
