package io.epochwatch.antex;

import static io.epochwatch.antex.AntexTexts.antenna;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.StationSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class AntennaSelectorTest {
  private final AntennaSelector selector = new AntennaSelector();
  private final AntennaCatalog catalog;

  AntennaSelectorTest() throws IOException {
    String file = antenna("A", "", 60) + antenna("B", "", 90);
    catalog = new AntennaCatalog(AntexReader.read(new ByteArrayInputStream(file.getBytes(UTF_8))));
  }

  private static StationMetadata naming(String antenna) {
    return StationMetadata.UNKNOWN.withAntenna(antenna, "");
  }

  @Test
  void aModelFollowsTheFirstNameEachChangeAndTheRepeatedSettings() {
    assertThat(selector.after(StationSettings.DEFAULT, catalog)).isNull();
    assertThat(selector.after(StationMetadata.UNKNOWN, catalog)).isNull();
    assertThat(selector.after(naming("A"), catalog)).isEqualTo(catalog.find("A", ""));
    assertThat(selector.after(naming("A"), catalog)).isNull();
    assertThat(selector.after(StationSettings.DEFAULT, catalog)).isEqualTo(catalog.find("A", ""));
    assertThat(selector.after(naming("A"), AntennaCatalog.EMPTY)).isEqualTo(AntennaModel.NONE);
    assertThat(selector.after(StationSettings.DEFAULT, AntennaCatalog.EMPTY)).isNull();
  }

  @Test
  void theExpectedAntennaWins() {
    StationSettings expecting =
        StationSettings.DEFAULT.withExpected(new Expectation(null, null, "B", ""));
    assertThat(selector.after(expecting, catalog)).isEqualTo(catalog.find("B", ""));
    assertThat(selector.after(naming("A"), catalog)).isNull();
    assertThat(selector.after(StationSettings.DEFAULT, catalog)).isEqualTo(catalog.find("A", ""));
  }
}
