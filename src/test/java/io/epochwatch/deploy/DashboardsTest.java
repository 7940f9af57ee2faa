package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tests the layout and links of the Grafana dashboards without a server. {@link RunningStackTest}
 * runs their queries.
 */
class DashboardsTest {
  @ParameterizedTest
  @MethodSource("io.epochwatch.deploy.Dashboard#all")
  void everyPanelHasADescriptionAUnitAndAPlaceOfItsOwn(Dashboard dashboard) {
    List<String> cells = new ArrayList<>();
    for (JsonNode panel : dashboard.panels()) {
      assertThat(panel.required("description").asText()).isNotBlank();
      assertThat(panel.requiredAt("/fieldConfig/defaults/unit").asText()).isNotBlank();
      assertThat(panel.at("/datasource/uid").asText()).isEqualTo("${datasource}");
      assertThat(panel.required("targets").findValuesAsText("refId"))
          .isNotEmpty()
          .doesNotHaveDuplicates();
      JsonNode place = panel.required("gridPos");
      for (int x = 0; x < place.get("w").asInt(); x++) {
        for (int y = 0; y < place.get("h").asInt(); y++) {
          cells.add((place.get("x").asInt() + x) + "," + (place.get("y").asInt() + y));
        }
      }
    }
    assertThat(cells).isNotEmpty().doesNotHaveDuplicates();
    assertThat(dashboard.panels())
        .extracting(panel -> panel.required("id"))
        .doesNotHaveDuplicates();
  }

  @Test
  void linksLeadToTheStationDashboard() {
    String uid = Documents.read(Path.of("grafana/dashboards/station.json")).path("uid").asText();

    assertThat(Documents.read(Path.of("grafana/dashboards/network.json")).findValuesAsText("url"))
        .isNotEmpty()
        .allSatisfy(url -> assertThat(url).startsWith("/d/" + uid + "?var-station="));
  }

  @Test
  void theConfigMapHoldsEveryDashboard() throws Exception {
    JsonNode data =
        Overlay.render("grafana").named("epochwatch-dashboards", "ConfigMap").get("data");

    assertThat(Documents.textsByKey(data).keySet())
        .hasSameElementsAs(
            Dashboard.all().stream().map(one -> "epochwatch-" + one.file()).toList());
  }
}
