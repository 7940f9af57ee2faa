package io.epochwatch.qc.measure.geometry;

import static io.epochwatch.gnss.Physics.SPEED_OF_LIGHT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.Recording;
import io.epochwatch.orbit.Recording.Step;
import io.epochwatch.orbit.SatelliteState;
import io.epochwatch.qc.measure.position.Positioning;
import io.epochwatch.qc.state.State;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealSkyTest {
  @Test
  void esbcsAnglesLieInTheDegreeThatAnubisPrints() throws IOException {
    Map<GpsTime, Step> steps = new HashMap<>();
    Recording.of(Recording.ESBC, null)
        .play(
            new SatelliteGeometry(),
            new Positioning(),
            step -> steps.put(step.epoch().time(), step));
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (String line : anubisAngleLines()) {
      String[] fields = line.trim().split(" +", -1);
      GnssSystem system = Objects.requireNonNull(GnssSystem.named(fields[0].substring(0, 3)));
      Step step = Objects.requireNonNull(steps.get(GpsTime.parse(fields[1] + "T" + fields[2])));
      for (int column = 4; column < fields.length; column++) {
        if (!fields[column].equals("-")) {
          int slot = step.epoch().slotOf(Satellite.of(system, column - 3));
          Sky sky = step.sky();
          double ours =
              fields[0].endsWith("ELE") ? sky.elevationDegrees(slot) : sky.azimuthDegrees(slot);
          // Anubis cuts off the fraction, so its value stands for the middle of a degree.
          errors.accept(Math.IEEEremainder(ours - Integer.parseInt(fields[column]) - 0.5, 360));
        }
      }
    }

    assertThat(errors.getCount()).isGreaterThan(6_000);
    assertThat(errors.getAverage()).isNotNaN();
    assertThat(Math.max(-errors.getMin(), errors.getMax())).isLessThan(0.51);
  }

  @Test
  void segmentsFollowEveryRealOrbitToAFifthOfAMillimetre() {
    for (Ephemeris ephemeris : Recording.ephemerides(Recording.ESBC_NAVIGATION)) {
      GpsTime start =
          new GpsTime(ephemeris.referenceTime().nanos() / 900_000_000_000L * 900_000_000_000L);
      PolynomialOrbitSegment segment = new PolynomialOrbitSegment(ephemeris, start);
      for (int second = 0; second <= 900; second += 75) {
        GpsTime time = start.plusSeconds(second);
        SatelliteState exact = Orbits.state(ephemeris, time);
        double seconds = segment.sentSeconds(time, 0);
        assertThat(segment.position(seconds, 0).minus(exact.position()).length())
            .as("%s", ephemeris.satellite())
            .isLessThan(2e-4);
        assertThat(segment.clockMeters(seconds))
            .isCloseTo(exact.clockSeconds() * SPEED_OF_LIGHT, within(1e-6));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {Recording.ESBC, Recording.STR2})
  void restoringASnapshotChangesNoBit(String files) {
    SatelliteGeometry steady = new SatelliteGeometry();
    Positioning steadyPosition = new Positioning();
    SatelliteGeometry restored = new SatelliteGeometry();
    Positioning restoredPosition = new Positioning();
    int records = 0;
    for (StationRecord record : Recording.of(files, null).records()) {
      if (records++ % 37 == 0) {
        restored = copy(restored, new SatelliteGeometry());
        restoredPosition = copy(restoredPosition, new Positioning());
      }
      assertThat(outputs(record, restored, restoredPosition))
          .isEqualTo(outputs(record, steady, steadyPosition));
    }
    assertThat(State.save(restored::transfer))
        .isEqualTo(State.save(steady::transfer))
        .hasSizeLessThan(12_000);
  }

  private static <T extends State.Part> T copy(T from, T blank) {
    State.restore(State.save(from::transfer), blank::transfer);
    return blank;
  }

  private static List<Object> outputs(
      StationRecord record, SatelliteGeometry geometry, Positioning position) {
    List<Object> outputs = new ArrayList<>();
    new Recording(List.of(record))
        .play(
            geometry,
            position,
            step -> {
              Epoch epoch = step.epoch();
              outputs.addAll(step.fixes());
              for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
                outputs.add(step.sky().modelMeters(slot));
                outputs.add(step.sky().modelId(slot));
                outputs.add(step.sky().lineOfSight(slot));
              }
              geometry
                  .satellites()
                  .forEach(s -> outputs.add(geometry.elevationDegrees(s, epoch.time())));
            });
    return outputs;
  }

  private static List<String> anubisAngleLines() throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(SharedData.file("anubis/esbc-all.xtr.gz")))) {
      return new String(in.readAllBytes(), ISO_8859_1)
          .lines()
          .filter(line -> line.matches(" ...(ELE|AZI) .*"))
          .toList();
    }
  }
}
