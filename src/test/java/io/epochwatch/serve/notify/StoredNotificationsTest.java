package io.epochwatch.serve.notify;

import static io.epochwatch.StoredFixtures.read;
import static io.epochwatch.StoredFixtures.releasesWith;
import static io.epochwatch.StoredFixtures.write;
import static io.epochwatch.serve.notify.AlertFixture.ALL;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.serve.alert.EpisodeJson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens the notifications that each release stored while two stations were down. */
class StoredNotificationsTest {
  private static final int SETTLING_SECONDS = 300;

  static Stream<Path> releases() throws IOException {
    return releasesWith("notifications.gz");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void deliveredMessagesAreNotRepeatedAndPendingOnesAreDelivered(Path release) throws IOException {
    AlertFixture fixture = network().down("TOLD", "OWED");
    fixture.jump(2 * SETTLING_SECONDS);
    for (byte[] episode : read(release.resolve("notifications.gz"))) {
      fixture.stored.put(EpisodeJson.read(episode).id(), episode);
    }
    fixture.restart(ALL);
    fixture.pass(SETTLING_SECONDS).healthy("TOLD").pass(SETTLING_SECONDS);

    assertThat(fixture.delivered(ALL))
        .containsExactly("StationDown firing OWED", "StationDown resolved TOLD");
  }

  /** Writes this release's fixture into the folder that is named. */
  public static void main(String[] args) throws IOException {
    AlertFixture fixture = network().down("TOLD").pass(SETTLING_SECONDS);
    fixture.dead.add(ALL);
    fixture.down("OWED").pass(SETTLING_SECONDS);
    write(Path.of(args[0], "notifications.gz"), List.copyOf(fixture.stored.values()));
  }

  /** Creates enough stations that two being down do not count as their caster's outage. */
  private static AlertFixture network() {
    return new AlertFixture(ALL).healthy("TOLD", "OWED", "A", "B", "C", "D");
  }
}
