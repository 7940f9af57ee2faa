package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CaptureSplitterTest {
  @ParameterizedTest
  @EnumSource(names = {"UBLOX", "ROVER", "GMSD", "LEGACY_2009", "GEOPP", "STR17", "SWITCH"})
  void thePiecesAreTheCaptureCutAtItsEpochs(Capture capture) {
    List<CaptureSplitter.Piece> pieces = CaptureSplitter.split(capture.bytes());
    ByteBuffer joined = ByteBuffer.allocate(capture.bytes().length);
    pieces.forEach(piece -> joined.put(piece.bytes()));
    assertThat(Arrays.mismatch(joined.array(), capture.bytes())).isNegative();

    List<Epoch> epochs = capture.decode().epochs();
    assertThat(pieces).hasSameSizeAs(epochs);
    for (int i = 1; i < pieces.size(); i++) {
      assertThat(pieces.get(i).delayMillis() / 1000.0)
          .isEqualTo(epochs.get(i).time().secondsSince(epochs.get(i - 1).time()));
    }
  }

  @Test
  void aJumpOfTheClockIsNotWaitedFor() {
    assertThat(CaptureSplitter.split(Streams.join(Streams.at(0, 1, 90_000, 90_001, 2))))
        .extracting(CaptureSplitter.Piece::delayMillis)
        .containsExactly(0L, 1000L, 0L, 1000L, 0L);
  }
}
