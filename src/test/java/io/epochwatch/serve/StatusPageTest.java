package io.epochwatch.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.advice.Runbook;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.network.baseline.Outcome;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.network.incident.SampleIncidents;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.health.sky.SkyMap;
import io.epochwatch.serve.network.Incidents;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;

/** The status page in Chromium. */
class StatusPageTest extends BrowserTestBase {
  @Test
  void theWorstStationsComeFirstWithTheirCauses() {
    feedFour();
    open("");

    browser.shows("#headline", "2 of 4 stations need attention");
    browser.shows(NAMES, "TLSE", "ESBC", "S9", "S10");
    browser.shows("td.cause div", "No data for 40 s: connection refused", JAMMED);
    browser.shows("#stations mark", "38.5");
    assertThat(browser.driver.getTitle()).isEqualTo("(2) Epochwatch");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void wrongCoordinatesNeedAttentionAndShowThePositionToSet() {
    served.feed(new FakeStation("ALONE"), new FakeStation("LEANS"));
    FakeSolutions.publish(
        served.network, FakeSolutions.of("ALONE", TestServer.START, Outcome.NO_NEIGHBOUR, null));
    for (int daysAgo = 300; daysAgo >= 0; daysAgo--) {
      Enu offset =
          new Enu(0.09 - 0.0003 * daysAgo, 0.003 * Math.sin(daysAgo), 0.008 * Math.cos(daysAgo));
      Outcome outcome = offset.east() > 0.026 ? Outcome.DISAGREES : Outcome.AGREES;
      FakeSolutions.publish(
          served.network,
          FakeSolutions.of(
              "LEANS", TestServer.START.minusSeconds(86_400L * daysAgo), outcome, offset));
    }
    String text = "The broadcast position is 9.0 cm too far west against NORTH and SOUTH.";
    open("");
    browser.shows("#headline", "1 of 2 stations needs attention");
    browser.shows(NAMES, "LEANS", "ALONE");
    browser.shows("td.cause div", text);
    browser.mentions("#causes", "Wrong coordinates");

    open("#/station/LEANS");
    browser.shows("#coordinate-text", text);
    browser.mentions("#coordinate-facts", "9.0 ± 0.2 cm");
    assertThat(browser.texts("#coordinate-positions code"))
        .hasSize(12)
        .startsWith("52.000000000", "4.500000000", "75.000");
    browser.shows(
        "#coordinate-charts figcaption", "Offset east, cm", "Offset north, cm", "Offset up, cm");
    browser.screen(390, 800, true);
    browser.eventually(() -> assertThat(browser.script(OVERFLOWING)).isEqualTo(""));

    open("#/station/ALONE");
    browser.mentions("#coordinate-text", "no neighbour within 300 km");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theTableSortsSearchesAndFilters() {
    feedFour();
    open("");
    browser.mentions(NAMES, "ESBC");

    browser.click("[data-column=latencySeconds]");
    browser.shows(NAMES, "S10", "ESBC", "S9", "TLSE");
    browser.click("[data-column=latencySeconds]");
    browser.shows(NAMES, "S9", "ESBC", "S10", "TLSE");
    browser.click("[data-state=ok]");
    browser.shows(NAMES, "S9", "S10");
    browser.click("[data-search='Stream down']");
    browser.shows(NAMES, "TLSE");
    browser.type("#search", Keys.chord(Keys.CONTROL, "a"), "Interference");
    browser.shows(NAMES, "ESBC");
    browser.type("#search", " nowhere");
    browser.shows(".no-match", "No station matches.");
  }

  @Test
  void aStationShowsItsSkySignalsTrendsAndEventsFromThisServerAlone() {
    feedFour();
    served.event("ESBC", time -> new Gap(time, 4, 3));
    served.pass(1);
    served.event(
        "ESBC",
        time ->
            new Slip(
                time,
                Satellite.of(GnssSystem.GPS, 24),
                List.of(new Slip.Size(Signal.of(GnssSystem.GPS, "2W"), 5L)),
                false,
                true));
    open("");
    browser.mentions(NAMES, "ESBC");

    browser.click("tr.degraded td.cause");

    browser.shows("#problems li", JAMMED + Runbook.ofCause("cn0_drop_band").text());
    browser.shows("#events .text", "G24 slipped on L2W +5", "3 epochs missed in 4 s");
    assertThat(browser.texts("#sky .satellite text")).hasSize(36).startsWith("G01");
    assertThat(
            browser.script("return document.querySelector('.satellite').getAttribute('transform')"))
        .as("due east, half way up")
        .isEqualTo("translate(89 0)");
    assertThat(browser.texts("#signals td"))
        .hasSize(44)
        .startsWith("9", "38.5", "0.17 m", "0.28 m");
    browser.shows("#bit-rate", "11.2 kbit/s");
    assertThat(browser.texts("#messages td"))
        .startsWith("Position and antenna height", "10 s")
        .containsSequence("GPS MSM7", "1 s")
        .containsSequence("GLONASS MSM7", "–");
    assertThat(browser.texts("#broadcast td"))
        .contains("55.493562765°", "532589.7313 m", "0.2160 m");
    browser.shows("#trends figure:first-child .u-value", "38.5", "34.2");
    assertThat(browser.script("return performance.getEntriesByType('resource').map(r => r.name)"))
        .asInstanceOf(InstanceOfAssertFactories.list(String.class))
        .isNotEmpty()
        .allMatch(url -> url.startsWith(served.server.url()));
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void thePageFollowsChangesAndSaysWhenItsDataIsStaleOrTheServerGone() {
    served.feed(new FakeStation("ESBC"));
    open("");
    browser.shows("#headline", "The station is healthy");
    browser.shows("#banner");

    served.pass(31);

    browser.mentions("#banner", "The data of 1 station is stale");
    browser.shows("#pulse", "Stale");
    browser.shows("#stations .badge", "Stale");

    served.server.close();

    browser.mentions("#banner", "The server does not answer. What is shown is from");
    browser.shows("#pulse", "Offline");
  }

  @Test
  void aHostileNameStaysText() {
    String name = FakeStation.HOSTILE;
    served.feed(
        new FakeStation(name).antenna(name).caster(name).degraded(Cause.METADATA_CHANGE, "", name));
    served.event(
        name,
        time ->
            new HealthChange(
                time,
                HealthState.DEGRADED,
                HealthState.OK,
                List.of(new Problem(Cause.METADATA_CHANGE, "", name))));
    open("");
    browser.shows("#network .name", name, name);
    browser.shows("td.cause", name);

    browser.click(NAMES);

    browser.shows("#station h1", name);
    browser.shows("#events .text", name);
    browser.mentions("#facts dd", name);
    assertThat(browser.script("return document.querySelectorAll('main :is(script, img)').length"))
        .isEqualTo(0L);
    assertThat(browser.script("return window.broken")).isNull();
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void amongTwoThousandStationsTheBadOneIsOnTopAndAnyCanBeFound() {
    IntStream.range(1, 2000).forEach(i -> served.feed(new FakeStation("S" + i)));
    served.feed(new FakeStation("Z").down());
    open("");

    browser.shows("#headline", "1 of 2,000 stations needs attention");
    assertThat(browser.texts(NAMES)).hasSize(50).startsWith("Z", "S1", "S2");
    browser.click("#network .more");
    assertThat(browser.texts(NAMES)).hasSize(550);
    browser.type("#search", "s1999");
    browser.shows(NAMES, "S1999");
  }

  @ParameterizedTest
  @ValueSource(ints = {320, 390, 880})
  void nothingIsCutOffOnASmallScreen(int width) {
    feedFour();
    served.feed(new FakeStation("A_VERY_LONG_MOUNTPOINT_NAME_WITHOUT_ANY_SPACE").warmingUp());
    served.hours("ESBC", 100, (ago, start) -> FakeHours.healthy(start));
    served
        .network
        .incidents()
        .take(SampleIncidents.of(IncidentKind.INTERFERENCE, IncidentState.OPEN, "ESBC"));
    browser.screen(width, 800, false);

    open("");
    browser.mentions(NAMES, "ESBC");
    assertThat(browser.script(OVERFLOWING)).isEqualTo("");
    assertThat((Long) browser.script("return document.querySelector('td.cause').clientWidth"))
        .isGreaterThan(150);
    browser.click("tr.degraded .name");
    browser.mentions("#sky", "G01");
    browser.eventually(() -> assertThat(browser.script(OVERFLOWING)).isEqualTo(""));
    browser.click("[data-view=history]");
    browser.mentions("#grades", "ESBC");
    assertThat(browser.script(OVERFLOWING)).isEqualTo("");
  }

  @Test
  void theThemeFollowsTheSystemUntilTheUserChooses() {
    String scheme = "return getComputedStyle(document.documentElement).colorScheme";
    browser.screen(1360, 900, true);
    open("");
    browser.shows("#headline", "No stations yet");
    assertThat(browser.script(scheme)).isEqualTo("dark");

    browser.click("#theme");
    open("");

    browser.shows("#headline", "No stations yet");
    assertThat(browser.script(scheme)).isEqualTo("light");
    browser.script("localStorage.clear()");
  }

  @Test
  void thePageAsksForTheTokenAndSaysWhenItIsWrong() {
    served.close();
    served = new TestServer("right", false);
    feedFour();
    open("");
    browser.mentions("#login", "needs a token");

    browser.type("#token", "wrong", Keys.ENTER);
    browser.shows("#login-hint", "That token was refused.");
    browser.type("#token", "right", Keys.ENTER);
    browser.mentions(NAMES, "ESBC");

    browser.driver.switchTo().newWindow(WindowType.TAB);
    open("");
    browser.mentions(NAMES, "ESBC");
    browser.click("#forget button");
    browser.mentions("#login", "needs a token");
  }

  @Test
  void aSilenceAndARefusedEditAreShownAsText() {
    served.hours("ESBC", 3, (ago, start) -> FakeHours.healthy(start));
    served.silence("ESBC", Duration.ofHours(2), "<b>Mast</b>");
    served.pass(600);
    feedFour();
    served.network.refusedEdit("net.yaml, line 3: <i>unknown</i> key");
    open("");
    browser.shows("#stations .tag.silenced", "silenced");
    browser.shows("#refused-reason", "net.yaml, line 3: <i>unknown</i> key");

    open("#/station/ESBC");
    browser.mentions("#problems", "Alerts are silenced until 14:00 UTC: <b>Mast</b>");
    browser.mentions("#episodes", "Silenced10 min<b>Mast</b>");

    served.network.refusedEdit(null);
    open("#/history");
    browser.shows("#grades .tag.silenced", "silenced 10 min");
    browser.shows("#refused");
  }

  @Test
  void aServerThatIsNotReadyCallsNoNetworkHealthy() {
    served.feed(new FakeStation("ESBC"));
    served.ready.set(false);
    open("");

    browser.shows("#headline", "Catching up");
    browser.mentions("#banner", "may be incomplete");
  }

  @Test
  void incidentsLeadThePageAndAProblemLeadsToItsIncident() {
    feedFour();
    Incidents incidents = served.network.incidents();
    incidents.take(SampleIncidents.of(IncidentKind.SATELLITE, IncidentState.OPEN, "S9", "S10"));
    incidents.take(SampleIncidents.of(IncidentKind.INTERFERENCE, IncidentState.OPEN, "ESBC"));
    open("");
    browser.shows(".incident .button", "Show 1 station", "Show 2 stations");

    browser.click("td.cause .part-of");

    browser.shows(NAMES, "ESBC");
    browser.mentions(".incident[aria-current]", "Interference on L1");

    open("#/station/S9");
    browser.shows("#problems .part-of", "Satellite G25");

    incidents.take(SampleIncidents.of(IncidentKind.SATELLITE, IncidentState.CLOSED, "S9", "S10"));
    served.progress.networkStageStalled = true;
    open("");

    browser.shows("#past-incidents .name", "Satellite G25");
    browser.shows("#past-incidents .kind", "2 stations");
    browser.mentions("#incidents-caveat", "not being compared");
    browser.shows("td.cause .part-of");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void anObstructionShowsInBothSkiesAndWhatWasLeftOutIsSaid() {
    served.feed(new FakeStation("A").obstructed(90, "Something stands in the east"));
    served.sky(
        "A",
        new SkyMap(
            List.of(
                new SkyMap.Patch(75, 105, 10, 20, 0.0, 1.0, null, 1.0, 9.0, true),
                new SkyMap.Patch(0, 30, 10, 20, -4.0, 1.0, null, 1.0, 0.0, false))));
    String shades =
        "return [...document.querySelectorAll('.patch')].map(e => e.classList[1]).join()";
    open("#/station/A");

    browser.shows("#memory [aria-pressed=true]", "New loss");
    assertThat(browser.script(shades)).isEqualTo("shade-3,shade-0");
    assertThat(
            browser.script("return document.querySelector('.wedge').isPointInFill({x: 150, y: 0})"))
        .isEqualTo(true);
    browser.click("[data-quantity=cn0OffsetDb]");
    assertThat(browser.script(shades)).isEqualTo("shade-0,shade-2");
    assertThat(browser.texts("#notes li"))
        .contains("6 epochs left out as repeated or out of order.");
  }

  @Test
  void theHistoryRanksTheStationsFollowsTheSpanAndLeadsToATimeline() {
    feedFour();
    served.hours("S9", 100, (ago, start) -> FakeHours.healthy(start));
    served.hours(
        "TLSE",
        100,
        (ago, start) -> ago / 3 == 20 ? FakeHours.down(start) : FakeHours.healthy(start));
    open("#/history");

    browser.shows("#history-headline", "1 of 4 stations passes");
    browser.shows("#grades .name", "TLSE", "ESBC", "S10", "S9");
    browser.shows("#grades mark", "97.00%");

    browser.click("#grades .name");

    browser.mentions("#episodes li", "Down3 hStream down");
    browser.click("#past-span [data-preset='24 h']");
    browser.shows("#past-grades .badge", "Pass");
    browser.shows("#episodes li");
    browser.click("#back");
    browser.shows("#history-headline", "2 of 4 stations pass");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theCsvFileIsSavedEvenBehindAToken(@TempDir Path folder) {
    served.close();
    served = new TestServer("right", false);
    served.hours("ESBC", 30, (ago, start) -> FakeHours.healthy(start));
    browser.driver.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
    open("#/history");
    browser.mentions("#login", "needs a token");
    browser.type("#token", "right", Keys.ENTER);
    browser.mentions("#grades", "ESBC");

    browser.click("#history .csv");

    browser.eventually(
        () ->
            assertThat(folder.resolve("network_2026-02-28_2026-03-01.csv"))
                .content(UTF_8)
                .contains("\"ESBC\",2026-02-28 06:00:00"));
  }

  @Test
  void criticalProblemsComeFirstAndThoseOfAnIncidentLast() {
    feedFour();
    served.feed(
        new FakeStation("LATE").degraded(Cause.LATENCY, "", "Late"),
        new FakeStation("MOVED").degraded(Cause.POSITION_SHIFT, "", "Moved"));
    served
        .network
        .incidents()
        .take(SampleIncidents.of(IncidentKind.INTERFERENCE, IncidentState.OPEN, "ESBC"));
    open("");

    browser.shows(NAMES, "TLSE", "MOVED", "LATE", "ESBC", "S9", "S10");
    browser.mentions(".incident", Runbook.ofAlert("Interference").text());

    open("#/station/ESBC");
    browser.shows("#problems .advice", Runbook.ofAlert("Interference").text());

    open("#/station/MOVED");
    browser.shows("#problems code", "epochwatch accept MOVED");
    browser.click(".copy");
    browser.click("#back");
    browser.mentions(NAMES, "ESBC");
    browser.type("#search", Keys.chord(Keys.CONTROL, "v"));
    browser.eventually(
        () ->
            assertThat(browser.driver.getCurrentUrl())
                .endsWith("#/?search=epochwatch+accept+MOVED"));
  }

  @Test
  void aSearchStaysInTheAddressAndTheKeyboardLeadsToAStationAndBack() {
    feedFour();
    open("#/?state=ok&search=polarx5");
    browser.shows(NAMES, "S9", "S10");

    browser.press("t", Keys.ARROW_DOWN, Keys.ENTER);
    browser.shows("h1:focus", "S10");
    browser.click("#back");

    browser.shows("a:focus", "S10");
    browser.shows(NAMES, "S9", "S10");
    browser.press("/", Keys.END, " s9", Keys.ENTER);
    browser.shows("a:focus", "S9");
    assertThat(browser.driver.getCurrentUrl()).endsWith("#/?state=ok&search=polarx5+s9");

    open("#/history?search=tl&verdict=nonsense");
    browser.shows("#grades .name", "TLSE");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void aStationThatIsOkButFailsAGradeSaysSoAtTheTop() {
    feedFour();
    HealthInterval ok = new HealthInterval(0, 0, "ok", List.of(), "");
    served.hours("S9", 30, (ago, start) -> FakeHours.of(start, ok, 0, 12, 0.9, 45.5));
    served.hours("S10", 30, (ago, start) -> FakeHours.healthy(start));
    String advice = Runbook.ofFailedGrade("multipath").text();

    open("#/station/S9");
    browser.shows("#failing .advice, #past-reason .advice", advice, advice);
    open("#/history");
    browser.shows("#grade-advice .advice", advice);
    open("#/station/S10");
    browser.shows("#past-reason", "Every grade passes.");
    browser.shows("#failing");
  }

  @Test
  void anUnknownStationIsNamed() {
    open("#/station/GONE");

    browser.mentions("#missing", "There is no station named “GONE”");
  }

  private void feedFour() {
    served.feed(
        new FakeStation("S10").latency(1.5),
        new FakeStation("S9").latency(0.1),
        new FakeStation("ESBC").cn0(38.5).degraded(Cause.CN0_DROP_BAND, "L1", JAMMED),
        new FakeStation("TLSE").down());
  }
}
