package io.epochwatch.serve;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** What the tests of the page share: a Chromium for the class, and a server for each test. */
abstract class BrowserTestBase {
  static final String NAMES = "#stations .name";
  static final String JAMMED = "L1 C/N0 down 7 dB on all satellites: interference likely";

  /** Names the boxes whose content is wider than they are. */
  static final String OVERFLOWING =
      "return [...document.querySelectorAll('html, .card, .tile, .incident')].filter(e =>"
          + " e.scrollWidth > e.clientWidth).map(e => e.tagName + e.textContent.slice(0, 30)).join()";

  static Browser browser;

  TestServer served = new TestServer();

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
      browser = null;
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

  void open(String fragment) {
    browser.open(served.server.url() + "/" + fragment);
  }
}
