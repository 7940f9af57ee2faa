package io.epochwatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.sim.SimulatedStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Small files of a simulated station, for the tests that must run without real data. */
public final class Simulated {
  public static final LocalDate DAY = LocalDate.of(2025, 3, 5);
  public static final GpsTime START = GpsTime.parse(DAY + "T01:00:00");

  private Simulated() {}

  /** A station at 1 Hz in central Europe, from {@link #START}. */
  public static Scenario healthy() {
    return Scenario.healthy(1, START).at(50, 10);
  }

  /** The simulator's own records of one kind, which have passed through no format. */
  public static <T extends StationRecord> List<T> records(
      Scenario scenario, double seconds, Class<T> kind) {
    List<StationRecord> records = new ArrayList<>();
    new SimulatedStation(scenario).run(seconds, records::add);
    return records.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The same time and signals, with values as close as MSM7 and RINEX can keep them. */
  public static void assertAlike(Epoch actual, Epoch expected) {
    assertThat(actual.time()).isEqualTo(expected.time());
    assertThat(actual.rowCount()).isPositive().isEqualTo(expected.rowCount());
    for (int slot = 0; slot < expected.satelliteCount(); slot++) {
      for (int row = expected.firstRow(slot); row < expected.endRow(slot); row++) {
        int twin = actual.rowOf(actual.slotOf(expected.satellite(slot)), expected.signal(row));
        assertThat(actual.codeMeters(twin)).isCloseTo(expected.codeMeters(row), within(0.001));
        assertThat(actual.phaseCycles(twin)).isCloseTo(expected.phaseCycles(row), within(0.001));
      }
    }
  }

  /** RTCM 3 that tells its own date and holds the ephemerides. */
  public static byte[] bytes(Scenario scenario, double seconds) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      SimulatedStream.record(scenario, seconds, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Writes {@code STATION.rtcm3}. */
  public static Path capture(Path folder, String station, Scenario scenario, double seconds)
      throws IOException {
    return Files.write(folder.resolve(station + ".rtcm3"), bytes(scenario, seconds));
  }

  /** An observation file and its navigation file. */
  public record Rinex(Path observations, Path navigation) {}

  /** Writes {@code STATION.rnx} and {@code STATION.nav}. */
  public static Rinex rinex(Path folder, String station, Scenario scenario, double seconds)
      throws IOException {
    Path capture = capture(folder, station, scenario, seconds);
    Rinex files = new Rinex(folder.resolve(station + ".rnx"), folder.resolve(station + ".nav"));
    Cli run =
        Cli.run("convert", capture, "-o", files.observations, "--nav-output", files.navigation);
    assertThat(run.status()).as(run.err()).isZero();
    Files.delete(capture);
    return files;
  }
}
