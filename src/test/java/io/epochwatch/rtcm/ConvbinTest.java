package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks the RTCM decoder and encoder against an independent implementation, RTKLIB's convbin. */
class ConvbinTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void valuesAndEphemeridesEqualConvbinsToThePrintedDigit(Capture capture) throws Exception {
    Convbin convbin = Convbin.convert(capture.bytesForConvbin(), capture.start(), folder);
    Decoded decoded = capture.decode();
    List<Epoch> epochs = decoded.epochs();
    Map<ObservationValues.Key, Double> ours = ObservationValues.of(epochs);
    Map<ObservationValues.Key, Double> theirs = ObservationValues.of(convbin.epochs());
    theirs
        .keySet()
        .removeIf(key -> !ours.containsKey(key) && isLeftOutOnPurpose(capture, key, epochs));

    assertThat(theirs).hasSizeGreaterThanOrEqualTo(ours.size() * 4 / 5);
    assertThat(ObservationValues.differences(theirs, ours, 0)).isEmpty();
    assertSameEphemerides(decoded.all(Ephemeris.class), convbin.ephemerides());
    // One receiver raises the issue before the orbit; convbin then takes the new orbit for a
    // repeat.
    int missedByConvbin = capture == Capture.COLD_START ? 10 : 0;
    assertThat(decoded.all(Ephemeris.class))
        .hasSize(convbin.ephemerides().size() + missedByConvbin);
  }

  private static boolean isLeftOutOnPurpose(
      Capture capture, ObservationValues.Key key, List<Epoch> epochs) {
    return switch (capture) {
      // MSM4 has no channels. convbin reads a file twice; a stream waits for the first 1020s.
      case STR24 ->
          key.kind() == 'L'
              && key.satellite().system() == GnssSystem.GLONASS
              && lacksChannel(
                  epochs.get((int) key.time().secondsSince(capture.start())), key.satellite());
      // Only 1004 has it, on another clock than the rest of the epoch.
      case USCL -> key.satellite() == Satellite.parse("G31");
      default -> false;
    };
  }

  private static boolean lacksChannel(Epoch epoch, Satellite satellite) {
    return epoch.channel(epoch.slotOf(satellite)) == Signal.NO_CHANNEL;
  }

  @ParameterizedTest
  @CsvSource({"7, 0.0011", "6, 0.0011", "5, 0.02", "4, 0.02"})
  void convbinReadsWhatTheEncoderWrites(int level, double tolerance) throws Exception {
    Decoded source = Capture.NOVATEL.decode();
    RtcmEncoder encoder = Streams.encoder(level);
    List<byte[]> parts = new ArrayList<>(List.of(encoder.encodeDate(Capture.NOVATEL.start())));
    source.all(Ephemeris.class).forEach(ephemeris -> parts.add(encoder.encode(ephemeris)));
    for (Epoch epoch : source.epochs()) {
      parts.add(encoder.encode(epoch));
      parts.add(encoder.encode(source.all(StationMetadata.class).get(0)));
    }

    Convbin convbin = Convbin.convert(Streams.join(parts), Capture.NOVATEL.start(), folder);

    Map<ObservationValues.Key, Double> sent = ObservationValues.of(source.epochs());
    sent.keySet()
        .removeIf(key -> (key.kind() == 'D' && level % 2 == 0) || (key.kind() == 'S' && level < 6));
    assertThat(
            ObservationValues.differences(sent, ObservationValues.of(convbin.epochs()), tolerance))
        .isEmpty();
    assertThat(convbin.ephemerides()).hasSameSizeAs(source.all(Ephemeris.class));
    assertSameEphemerides(source.all(Ephemeris.class), convbin.ephemerides());
    StationMetadata station = convbin.metadata().get(0);
    assertThat(station.receiverType()).isEqualTo("NOV OEM729");
    assertThat(
            station.position().minus(source.all(StationMetadata.class).get(0).position()).length())
        .isLessThan(1e-3);
  }

  /** RINEX prints twelve digits. */
  private static void assertSameEphemerides(List<Ephemeris> ours, List<Ephemeris> theirs) {
    for (Ephemeris expected : theirs) {
      List<Ephemeris> candidates =
          ours.stream()
              .filter(
                  e ->
                      e.satellite() == expected.satellite()
                          && e.referenceTime().equals(expected.referenceTime()))
              .toList();
      assertThat(candidates)
          .as("%s", expected)
          .anySatisfy(
              actual ->
                  assertThat(actual)
                      .usingRecursiveComparison()
                      .withEqualsForType(
                          (a, b) -> Math.abs(a - b) <= 1e-11 * Math.abs(b), Double.class)
                      .isEqualTo(expected));
    }
  }
}
