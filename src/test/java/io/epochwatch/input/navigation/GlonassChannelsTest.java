package io.epochwatch.input.navigation;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Simulated;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.input.Recorded;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests that GLONASS channels missing from a header are filled in from ephemerides or from the
 * observations.
 */
class GlonassChannelsTest {
  @TempDir Path folder;

  @Test
  void channelsThatTheHeaderLacksComeFromTheOrbitsOrElseFromTheObservations() throws IOException {
    Simulated.Rinex files = Simulated.rinex(folder, "SIM", Simulated.healthy().every(30), 900);
    List<Epoch> declared = Recorded.of(files.observations()).epochs();
    String text = Files.readString(files.observations());
    Path bare =
        Files.writeString(
            folder.resolve("bare.rnx"), text.replaceAll(".*GLONASS SLOT / FRQ #.*\n", ""));

    List<Epoch> measured = Recorded.of(bare).epochs();

    assertThat(Recorded.of(bare, files.navigation()).epochs()).isEqualTo(declared);
    assertThat(channels(measured.get(0))).containsOnly(Signal.NO_CHANNEL);
    List<Integer> truth = channels(declared.get(declared.size() - 1));
    List<Integer> found = channels(measured.get(measured.size() - 1));
    assertThat(found)
        .filteredOn(channel -> channel != Signal.NO_CHANNEL)
        .hasSizeGreaterThan(truth.size() / 2);
    for (int index = 0; index < truth.size(); index++) {
      assertThat(found.get(index)).isIn(truth.get(index), Signal.NO_CHANNEL);
    }
  }

  private static List<Integer> channels(Epoch epoch) {
    return IntStream.range(0, epoch.satelliteCount())
        .filter(slot -> epoch.satellite(slot).system() == GnssSystem.GLONASS)
        .mapToObj(epoch::channel)
        .toList();
  }
}
