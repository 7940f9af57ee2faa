package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.rtcm.frame.BitWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Checks that position and equipment messages are merged, and only real changes are reported. */
class MetadataTest {
  private static final StationMetadata STATION =
      new StationMetadata(
          "RECEIVER",
          "1.0",
          "R1",
          "ANTENNA NONE",
          "A1",
          new Vector3(-3e6, 4e6, -3.5e6),
          new Enu(0, 0, 0.25));

  /** What is reported when each of these bursts is followed by an epoch. */
  private static List<StationMetadata> reported(byte[]... bursts) {
    List<byte[]> frames = Streams.at(0, 1);
    for (int i = 0; i < bursts.length; i++) {
      frames.add(bursts[i]);
      frames.addAll(Streams.at(i + 2));
    }
    return Decoded.of(frames).all(StationMetadata.class);
  }

  private static byte[] antennaOnly(String type) {
    return new BitWriter(1007).put(12, 1).text(type).put(8, 0).toFrame();
  }

  private static byte[] encode(StationMetadata station) {
    return Streams.encoder(7).encode(station);
  }

  @Test
  void alternatingMessageTypesAreNotAChange() {
    byte[] positionOnly = Streams.with(Streams.shortened(encode(STATION), 19), 0, 12, 1005);
    assertThat(
            reported(
                encode(STATION),
                positionOnly,
                antennaOnly("ANTENNA NONE"),
                encode(STATION),
                positionOnly))
        .containsExactly(STATION);
  }

  @Test
  void aPlaceholderDoesNotReplaceTheAntennasName() {
    byte[] other = antennaOnly("ADVNULLANTENNA");
    assertThat(reported(encode(STATION), other, encode(STATION), other, encode(STATION), other))
        .containsExactly(STATION);
  }

  @Test
  void aPlaceholderIsTheAntennaOnlyIfNoRealNameComes() {
    byte[] placeholder = antennaOnly("ADVNULLANTENNA");
    assertThat(reported(placeholder, encode(STATION))).containsExactly(STATION);
    assertThat(reported(placeholder, placeholder))
        .extracting(StationMetadata::antennaType)
        .containsExactly("ADVNULLANTENNA");
  }

  @Test
  void aRealChangeIsReportedAndSoIsItsUndoing() {
    StationMetadata changed =
        STATION.withAntenna("OTHER NONE", "").withReceiver("RECEIVER", "2.0", "R1");
    assertThat(reported(encode(STATION), encode(changed), encode(STATION)))
        .containsExactly(STATION, changed, STATION);
  }

  @Test
  void controlCharactersAreBlanked() {
    assertThat(reported(antennaOnly("A\u001b[2J\nÜ\0")))
        .extracting(StationMetadata::antennaType)
        .containsExactly("A [2J Ü");
  }
}
