package io.epochwatch.rtcm;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.rtcm.epoch.WeekSource;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the decoding, dating and re-encoding of real ephemeris messages. */
class EphemerisTest {
  private static byte[] real(int type) {
    return Streams.frames(Capture.NOVATEL.bytes()).stream()
        .filter(frame -> Streams.type(frame) == type)
        .findFirst()
        .orElseThrow();
  }

  private static List<Ephemeris> decode(String date, byte[]... frames) {
    return Decoded.of(WeekSource.onDate(LocalDate.parse(date)), Streams.join(List.of(frames)))
        .all(Ephemeris.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {1019, 1020, 1041, 1042, 1044, 1045, 1046})
  void anEphemerisComesOnceSurvivesEncodingAndIsDroppedWhenStale(int type) {
    List<Ephemeris> decoded = decode("2022-12-13", real(type), real(type));
    assertThat(decoded).hasSize(1);
    assertThat(decode("2022-12-13", Streams.encoder(7).encode(decoded.get(0)))).isEqualTo(decoded);
    assertThat(decode("2022-12-20", real(type))).isEmpty();
    assertThat(decode("2022-12-06", real(type))).isEmpty();
  }

  @Test
  void everyChangeOfHealthIsPassedOn() {
    byte[] healthy = real(1019);
    byte[] unhealthy = Streams.with(healthy, 480, 6, 63);
    assertThat(decode("2022-12-13", healthy, unhealthy, unhealthy, healthy))
        .extracting(Ephemeris::health)
        .containsExactly(0, 63, 0);
  }

  @Test
  void aToeAtTheStartOfAWeekMayCarryTheWeekInWhichItWasSent() {
    byte[] sentOnSaturday = Streams.with(Streams.with(real(1019), 288, 16, 0), 56, 16, 0);
    assertThat(decode("2022-12-17", sentOnSaturday))
        .extracting(Ephemeris::referenceTime)
        .containsExactly(GpsTime.parse("2022-12-18T00:00:00"));
  }
}
