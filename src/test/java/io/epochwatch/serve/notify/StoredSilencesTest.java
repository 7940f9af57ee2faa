package io.epochwatch.serve.notify;

import static io.epochwatch.serve.notify.AlertFixture.ALL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.StoredFixtures;
import io.epochwatch.kafka.silence.Silence;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.serve.alert.EpisodeJson;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Opens what each release stored while one station was down in its silence, and another had a
 * recurring fault.
 */
class StoredSilencesTest {
  static Stream<Path> releases() throws IOException {
    return StoredFixtures.releasesWith("silences.gz");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void theSilenceAndTheCountGoOn(Path release) throws IOException {
    AlertFixture fixture = network().down("SILENCED");
    fixture.jump(600);
    for (byte[] silence : StoredFixtures.read(release.resolve("silences.gz"))) {
      fixture.network.silences().put(Silence.fromBytes(silence));
    }
    for (byte[] episode : StoredFixtures.read(release.resolve("muted-notifications.gz"))) {
      fixture.stored.put(EpisodeJson.read(episode).id(), episode);
    }
    fixture.restart(ALL);

    assertThat(fixture.network.silence("SILENCED").reason()).isEqualTo("Work");
    assertThat(flap(fixture).delivered(ALL)).isEmpty();
    assertThat(fixture.pass(300).delivered(ALL)).containsExactly("StationDown firing SILENCED");
    fixture.jump(Duration.ofDays(1).toSeconds());
    assertThat(fixture.pass(10).texts(ALL).get(1)).contains("FLAPS", "after 4 times");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"schema\":2}", "{\"schema\":1}", "{}", "x"})
  void aLaterOrDamagedSilenceIsRefused(String json) {
    assertThatThrownBy(() -> Silence.fromBytes(json.getBytes(UTF_8)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  /** Writes this release's fixtures into the folder that is named. */
  public static void main(String[] args) throws IOException {
    AlertFixture fixture = network().silence(900, "SILENCED").down("SILENCED");
    flap(flap(flap(fixture)));
    StoredFixtures.write(
        Path.of(args[0], "silences.gz"), List.of(fixture.network.silence("SILENCED").toBytes()));
    StoredFixtures.write(
        Path.of(args[0], "muted-notifications.gz"), List.copyOf(fixture.stored.values()));
  }

  private static AlertFixture flap(AlertFixture fixture) {
    fixture.set(one -> one.degraded(Cause.LATENCY, "", "Late"), "FLAPS").pass(80);
    return fixture.healthy("FLAPS").pass(60);
  }

  private static AlertFixture network() {
    return new AlertFixture(ALL).healthy("SILENCED", "FLAPS", "A");
  }
}
