package io.epochwatch.serve;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.network.incident.SampleIncidents;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The map, judged by its pixels and by what a user can reach on it. */
class MapTest extends BrowserTestBase {
  private static final String CARD = "#map-card .name";

  /** The mean place of the pixels that have a colour of the theme, as shares of the frame. */
  private static final String FIND =
      """
      const map = document.getElementById('map');
      const hex = getComputedStyle(map).getPropertyValue(arguments[0]);
      const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)).concat(255);
      const { data } = map.getContext('2d').getImageData(0, 0, map.width, map.height);
      let [x, y, count] = [0, 0, 0];
      for (let at = 0; at < data.length / 4; at++) {
        if (wanted.every((value, part) => data[4 * at + part] === value)) {
          x += at % map.width; y += at / map.width; count++;
        }
      }
      return [x / (count || 1) / map.width, y / (count || 1) / map.height, count];
      """;

  private record Spot(double x, double y, double pixels) {}

  @Test
  void oneStationStandsInTheMiddleOfItsCoastAndAClickOpensIt() {
    served.feed(new FakeStation("ESBC").place(55.49, 8.46));
    open("");

    browser.eventually(() -> assertThat(find("--land").pixels()).isGreaterThan(10_000));
    assertThat(find("--land").x()).as("the North Sea lies to the west").isGreaterThan(0.6);
    assertThat(find("--ok").x()).isBetween(0.49, 0.51);
    new Actions(browser.driver).moveToElement(browser.driver.findElement(By.id("map"))).perform();
    browser.shows(CARD, "ESBC");
    browser.click("#map");
    browser.shows("#station h1", "ESBC");
  }

  @Test
  void aNetworkAcrossTheDateLineStaysTogether() {
    served.feed(
        new FakeStation("WEST").place(-17, 178), new FakeStation("EAST").place(-17, -178).down());
    open("");

    browser.eventually(() -> assertThat(find("--down").x()).isGreaterThan(0.6));
    assertThat(find("--ok").x()).isBetween(0.01, 0.4);
    browser.eventually(() -> assertThat(find("--land").pixels()).as("Fiji").isGreaterThan(1000));
  }

  @Test
  void amongTwoThousandTheKeysReachTheWorstFirstWhereverTheMapStands() {
    IntStream.range(1, 2000)
        .forEach(i -> served.feed(new FakeStation("S" + i).place(i % 179 - 89, i * 7 % 360 - 180)));
    served.feed(new FakeStation("Z").place(-33, 151).down());
    open("");
    browser.eventually(() -> assertThat(find("--down").pixels()).isPositive());

    browser.type("#map", "++++++", Keys.ARROW_UP);
    browser.eventually(() -> assertThat(find("--down").pixels()).isZero());
    browser.type("#map", "n");

    browser.shows(CARD, "Z");
    assertThat(find("--down").x()).isBetween(0.49, 0.51);
    browser.type("#map", "n");
    browser.shows(CARD, "S1");
    browser.type("#map", "p", Keys.ENTER);
    browser.shows("#station h1", "Z");
  }

  @Test
  void aFingerGetsEachStationOfOneSpotInTurn() {
    served.feed(
        new FakeStation("WTZA").place(49.1442, 12.8789),
        new FakeStation("WTZR").place(49.1442, 12.8789).down());
    browser.screen(390, 900, false);
    open("");
    browser.eventually(() -> assertThat(find("--down").pixels()).isPositive());

    tapTheMiddle();
    browser.shows(CARD, "WTZR");
    browser.mentions("#map-card", "1 more station at this spot");
    tapTheMiddle();
    browser.shows(CARD, "WTZA");
  }

  @Test
  void rotiIsALayerAndAnIncidentARegion() {
    served.feed(
        new FakeStation("CALM").place(50, 5.2), new FakeStation("WILD").place(54, 5.2).roti(1.4));
    open("");
    // The names' outlines have the land's colour too, and are drawn before the land has come.
    browser.eventually(() -> assertThat(find("--land").pixels()).isGreaterThan(10_000));
    double landPixels = find("--land").pixels();

    served
        .network
        .incidents()
        .take(SampleIncidents.of(IncidentKind.IONOSPHERE, IncidentState.OPEN, "WILD"));

    browser.eventually(
        () -> assertThat(landPixels - find("--land").pixels()).as("tinted").isGreaterThan(2000));
    browser.click("[data-layer=roti]");
    browser.eventually(() -> assertThat(find("--roti-3").y()).isBetween(0.01, 0.2));
    assertThat(find("--roti-0").y()).isGreaterThan(0.8);
  }

  private static Spot find(String colour) {
    List<Double> found =
        ((List<?>) browser.script(FIND, colour))
            .stream().map(each -> ((Number) each).doubleValue()).toList();
    return new Spot(found.get(0), found.get(1), found.get(2));
  }

  private static void tapTheMiddle() {
    Object middle =
        browser.script(
            "const box = document.getElementById('map').getBoundingClientRect();"
                + " return {x: box.x + box.width / 2, y: box.y + box.height / 2}");
    browser.driver.executeCdpCommand(
        "Input.dispatchTouchEvent", Map.of("type", "touchStart", "touchPoints", List.of(middle)));
    browser.driver.executeCdpCommand(
        "Input.dispatchTouchEvent", Map.of("type", "touchEnd", "touchPoints", List.of()));
  }
}
