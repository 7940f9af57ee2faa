package io.epochwatch.serve;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.event.Slip;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** The status page in Chromium. */
class PageTest {
  private static final String NAMES = "#stations .name";
  private static final String JAMMED = "L1 C/N0 down 7 dB on all satellites: interference likely";

  private static Browser browser;

  private Served served = new Served();

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @BeforeEach
  void useADesktop() {
    browser.screen(1360, 900, false);
  }

  @AfterEach
  void stop() {
    browser.open("about:blank");
    served.close();
  }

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
    browser.shows("#no-match", "No station matches.");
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

    browser.shows("#problems li", JAMMED);
    browser.shows("#events .text", "G24 slipped on L2W +5", "3 epochs missed in 4 s");
    assertThat(browser.texts("#sky .satellite text")).hasSize(36).startsWith("G01");
    assertThat(
            browser.script("return document.querySelector('.satellite').getAttribute('transform')"))
        .as("due east, half way up")
        .isEqualTo("translate(89 0)");
    assertThat(browser.texts("#signals td"))
        .hasSize(44)
        .startsWith("9", "38.5", "0.17 m", "0.28 m");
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
    browser.click("#more");
    assertThat(browser.texts(NAMES)).hasSize(550);
    browser.type("#search", "s1999");
    browser.shows(NAMES, "S1999");
  }

  @ParameterizedTest
  @ValueSource(ints = {320, 390, 880})
  void nothingIsCutOffOnASmallScreen(int width) {
    feedFour();
    served.feed(new FakeStation("A_VERY_LONG_MOUNTPOINT_NAME_WITHOUT_ANY_SPACE").warmingUp());
    browser.screen(width, 800, false);
    String overflowing =
        "return [...document.querySelectorAll('html, .card, .tile')].filter(e => e.scrollWidth >"
            + " e.clientWidth).map(e => e.tagName + e.className).join()";

    open("");
    browser.mentions(NAMES, "ESBC");
    assertThat(browser.script(overflowing)).isEqualTo("");
    assertThat((Long) browser.script("return document.querySelector('td.cause').clientWidth"))
        .isGreaterThan(150);
    browser.click("tr.degraded .name");
    browser.mentions("#sky", "G01");
    browser.eventually(() -> assertThat(browser.script(overflowing)).isEqualTo(""));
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
    served = new Served("right", false);
    feedFour();
    open("");
    browser.mentions("#login", "needs a token");

    browser.type("#token", "wrong", Keys.ENTER);
    browser.shows("#login-hint", "That token was refused.");
    browser.type("#token", "right", Keys.ENTER);

    browser.mentions(NAMES, "ESBC");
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

  private void open(String fragment) {
    browser.open(served.server.url() + "/" + fragment);
  }
}
