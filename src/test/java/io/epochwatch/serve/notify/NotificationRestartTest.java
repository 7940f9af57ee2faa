package io.epochwatch.serve.notify;

import static io.epochwatch.serve.notify.AlertFixture.ALL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.Severity;
import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.serve.alert.EpisodeJson;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that restarts and failing webhooks neither lose a notification nor repeat one. */
class NotificationRestartTest {
  private static final NotifyEntry OTHER = AlertFixture.entry("other", Severity.INFO);

  /** As version 1 stores it. Every later release must read these bytes. */
  private static final String VERSION_1 =
      """
      {"schema":1,"id":"e1","alert":{"rule":"STATION_DOWN","about":"A","cause":"","subject":""},\
      "facts":{"caster":"c","title":"","evidence":"No data","simulated":false},\
      "sinceMillis":1772366000000,"firedMillis":1772366040000,"stationCount":1,\
      "end":{"clearMillis":1772366100000,"resolvedMillis":1772366130000,"removed":false},\
      "hearers":{"all":{"heard":"FIRING","stations":["A"]}}}\
      """;

  private final AlertFixture fixture = new AlertFixture(ALL, OTHER).healthy("A", "B", "C");

  @Test
  void aReceiverThatWasDeadGetsWhatItMissedInOrderAlsoAfterARestart() {
    fixture.dead.add(OTHER);
    fixture.down("A").pass(60).healthy("A").pass(60).down("A").pass(60);
    assertThat(fixture.delivered(ALL)).hasSize(3);

    fixture.restart(ALL, OTHER);
    fixture.dead.clear();

    assertThat(fixture.pass(10).messages(OTHER)).isEqualTo(fixture.messages(ALL)).hasSize(3);
  }

  @Test
  void aRestartAtAnyMomentChangesNoMessage() {
    for (int second = 1; second < 140; second += 3) {
      AlertFixture own = new AlertFixture(ALL).healthy("B").down("A");
      for (int i = 0; i < 200; i++) {
        if (i == second) {
          own.restart(ALL);
        }
        if (i == 90) {
          own.healthy("A");
        }
        own.pass(1);
      }
      assertThat(own.delivered(ALL))
          .as("a restart at %d s", second)
          .containsExactly("StationDown firing A", "StationDown resolved A");
    }
  }

  @Test
  void oldStatusesAfterALongStopRaiseNoAlert() {
    fixture.down("A").pass(60).pipelineRuns = false;
    fixture.jump(3_600);
    fixture.restart(ALL, OTHER);
    fixture.pass(60).pipelineRuns = true;

    assertThat(fixture.pass(200).delivered(ALL)).containsExactly("StationDown firing A");
  }

  @Test
  void aNewEntryGetsOnlyAlertsThatFireAfterItWasAdded() {
    fixture.restart(ALL);
    fixture.down("A", "B").pass(60).healthy("A").pass(60);
    fixture.restart(OTHER, ALL);
    fixture.pass(60).healthy("B").pass(60).down("C").pass(60);

    assertThat(fixture.delivered(OTHER)).containsExactly("StationDown firing C");
    assertThat(fixture.delivered(ALL)).hasSize(4);
  }

  @Test
  void aResolvedAlertWaitsThreeDaysAndIsThenCountedAsDropped() {
    fixture.dead.add(OTHER);
    fixture.down("A").pass(60).healthy("A").pass(60).jump(Duration.ofHours(71).toSeconds());
    assertThat(fixture.pass(1).stored).hasSize(1);

    fixture.jump(Duration.ofHours(1).toSeconds());
    assertThat(fixture.pass(1).stored).isEmpty();
    assertThat(fixture.dropped).containsExactly(OTHER);
  }

  @Test
  void nothingIsKeptForAnEntryThatWasRemoved() {
    fixture.dead.add(OTHER);
    fixture.down("A").pass(60).healthy("A").pass(60).restart(ALL);
    fixture.jump(Duration.ofDays(1).toSeconds());

    assertThat(fixture.pass(1).stored).isEmpty();
    assertThat(fixture.dropped).isEmpty();
  }

  @Test
  void timeThatTheMachineSleptDoesNotCountTowardsAHold() {
    fixture.down("A").pass(5).jump(600);
    assertThat(fixture.pass(10).healthy("A").pass(100).delivered(ALL)).isEmpty();
  }

  @Test
  void whatVersionOneStoredIsDelivered() {
    byte[] bytes = VERSION_1.getBytes(UTF_8);
    assertThat(EpisodeJson.toBytes(EpisodeJson.read(bytes))).asString(UTF_8).isEqualTo(VERSION_1);
    fixture.stored.put("e1", bytes);
    fixture.restart(ALL);

    assertThat(fixture.pass(1).delivered(ALL)).containsExactly("StationDown resolved A");
  }

  @Test
  void whatALaterReleaseStoredIsRefused() {
    for (String later :
        new String[] {"{\"schema\":2}", VERSION_1.replace("STATION_DOWN", "STATION_ON_FIRE")}) {
      assertThatThrownBy(() -> EpisodeJson.read(later.getBytes(UTF_8)))
          .isInstanceOf(LaterFormatException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"schema\"", "\"facts\"", "\"hearers\"", "\"heard\"", "\"about\"", "{"})
  void aRecordThatLacksAPartIsDamaged(String part) {
    assertThat(EpisodeJson.read(VERSION_1.replace(part, "\"x\"").getBytes(UTF_8))).isNull();
  }
}
