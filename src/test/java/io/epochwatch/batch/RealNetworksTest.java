package io.epochwatch.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentJson;
import io.epochwatch.network.incident.IncidentKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;

/**
 * Runs {@code check} on unmodified data of real stations that cover the same time, and checks which
 * incidents it finds.
 */
class RealNetworksTest {
  @Test
  void theFlareOf28October2003IsOneIncidentOfTheStationsInDaylight() {
    List<Incident> events =
        incidents(
            events(
                "kour3010.03o.gz",
                "ankr3010.03o.gz",
                "brus3010.03o.gz",
                "garl3010.03o.gz",
                "brdc3010.03n.gz"));

    assertThat(events).extracting(Incident::id).containsOnly(events.get(0).id());
    assertThat(events).extracting(Incident::stations).containsOnly(List.of("ANKR", "BRUS", "KOUR"));
    assertThat(events.get(0).kind()).isEqualTo(IncidentKind.SUN);
    assertThat(events.get(0).gpsTime())
        .isBetween(GpsTime.parse("2003-10-28T11:00:00"), GpsTime.parse("2003-10-28T11:05:00"));
    assertThat(events.get(events.size() - 1).text()).startsWith("Over after");
  }

  /** R22 is up to 14 dB weak at all of them each morning, and two of them lose R19 and R20. */
  @Test
  void aCalmDayOfFiveDutchStationsHasNoIncident() {
    String events =
        events(
            "delf0010.21d.gz",
            "eijs0010.21d.gz",
            "rovn0010.21d.gz",
            "wsra0010.21d.gz",
            "zegv0010.21d.gz",
            "cbw10010.21n.gz",
            "dlf10010.21g.gz");

    assertThat(events).contains("\"station\":\"ZEGV\"");
    assertThat(incidents(events)).isEmpty();
  }

  @Test
  void satelliteClocksThatStepMoveNoAntenna() {
    assertThat(events("CREU0770.10o.gz", "EBRE0770.10o.gz", "brdc0770.10n.gz"))
        .contains("\"station\":\"CREU\"", "\"station\":\"EBRE\"")
        .doesNotContain("\"type\":\"displacement\"", "position_shift");
  }

  private static String events(String... files) {
    List<Object> arguments = new ArrayList<>(List.of("check", "--events", "-"));
    for (String file : files) {
      arguments.add(SharedData.file("days/" + file));
    }
    Cli run = Cli.run(arguments.toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  private static List<Incident> incidents(String events) {
    return events
        .lines()
        .map(line -> IncidentJson.read(line.getBytes(UTF_8)))
        .filter(Objects::nonNull)
        .toList();
  }
}
