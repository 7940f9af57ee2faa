package io.epochwatch.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Simulated;
import io.epochwatch.download.DataCentre;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code check} with {@code --nav} as the address of a server on loopback. */
class NavigationAddressTest {
  @TempDir Path folder;

  private Checked check(Path capture, String address) throws IOException {
    return Checked.of(folder, capture, "--nav", address, "--nav-cache", folder.resolve("cache"));
  }

  @Test
  void theDaysOfACaptureAreFetchedOnceAndAMissingOneIsAnError() throws IOException {
    Scenario scenario =
        Scenario.healthy(1, GpsTime.parse("2025-03-05T23:59:00")).at(50, 10).every(5);
    Path capture = Simulated.capture(folder, "ROOF", scenario.withoutEphemerides(), 120);
    try (DataCentre server = new DataCentre()) {
      String address = server.url("/brdc{ddd}0.{yy}p.gz").replace("//", "//me:s3cret@");
      byte[] orbits = DataCentre.navigationFile(Simulated.records(scenario, 120, Ephemeris.class));
      server.files.put("/brdc0640.25p.gz", orbits);

      Checked half = check(capture, address);
      assertThat(half.run().status()).isEqualTo(2);
      assertThat(half.run().err())
          .contains(
              "brdc0650.25p.gz: not fetched from "
                  + server.url("/")
                  + ": the server has no such file (404)");
      assertThat(half.run().err() + half.run().out() + half.all() + half.html())
          .doesNotContain("s3cret");

      server.files.put("/brdc0650.25p.gz", orbits);
      for (int run = 0; run < 2; run++) {
        Checked whole = check(capture, address);
        assertThat(whole.run().status()).as(whole.run().err()).isZero();
        assertThat(whole.verdict("completeness")).isEqualTo("pass");
        assertThat(whole.verdict("position")).isEqualTo("pass");
      }
      assertThat(server.log())
          .containsExactly("/brdc0640.25p.gz 200", "/brdc0650.25p.gz 404", "/brdc0650.25p.gz 200");
    }
  }
}
