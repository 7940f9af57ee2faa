package io.epochwatch.qc.measure.metadata;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.measure.metadata.MetadataComparison.Verdict;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.StationSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetadataComparisonTest {
  private static final LocalFrame MARKER = new LocalFrame(Geodetic.ofDegrees(52, 4.4, 74).toEcef());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // The expected height, the 1006's height, and the broadcast position from the marker.
        "0.05 | 0.05 | 0.006 | 0.056 | ^$",
        "     | 0.05 | 0     | 0.05  | ^$",
        "     | 0    | 0     | 0     | ^$",
        "0.05 | 0    | 0     | 0.05  | ^$",
        "0.05 | 0.05 | 0.012 | 0.05  | ^The broadcast position is 0.012 m from the expected one .east 0.012, north 0.000, up 0.000 m..$",
        "0.05 | 0    | 0     | 0     | up -0.050 m.. The antenna height of 0.05 m was left out",
        "     | 1.2  | 0     | 0     | The antenna height of 1.2 m was left out",
        "0.43 | 0.43 | 0     | 0.86  | up 0.430 m.. The antenna height of 0.43 m was counted twice.$",
        "0.43 | 0.43 | 0.07  | -0.01 | The antenna height of 0.43 m was left out",
        "0.43 | 0    | 0     | -0.43 | was subtracted instead of added",
        "0.05 | 0.5  | 0     | 0.5   | the antenna height is 0.5 m instead of 0.05 m",
        "     | 0    | 0     | 1.5   | If that is the antenna's height",
        "0.05 | 0.05 | 0     | -43.5 | geoid height",
        "0.05 | 0.05 | 0.85  | 0.07  | Two reference frames",
        "0.05 | 0.05 | 30    | 30    | up 29.950 m..$",
        "0.05 | 0.05 | 0     | 300   | up 299.950 m..$"
      })
  void thePositionIsComparedToACentimeterAndItsMistakeIsNamed(
      Double expectedHeight, double sentHeight, double east, double up, String text) {
    Vector3 broadcast = MARKER.origin().plus(MARKER.toEcef(new Enu(east, 0, up)));
    Enu eccentricity = expectedHeight == null ? null : new Enu(0, 0, expectedHeight);
    MetadataComparison comparison =
        compare(
            new Expectation(MARKER.origin(), eccentricity, "", ""),
            StationMetadata.UNKNOWN.withPosition(broadcast, new Enu(0, 0, sentHeight)));
    assertThat(comparison.positionFault()).containsPattern(text);
    assertThat(comparison.equipmentFaults()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"52, -4.4, longitude has", "-52, 4.4, latitude has", "4.4, 52, swapped"})
  void mistypedAnglesAreNamed(double latitude, double longitude, String text) {
    Vector3 broadcast = Geodetic.ofDegrees(latitude, longitude, 74).toEcef();
    assertThat(
            compare(
                    new Expectation(MARKER.origin(), null, "", ""),
                    StationMetadata.UNKNOWN.withPosition(broadcast, Enu.ZERO))
                .positionFault())
        .contains(" km from the expected one.", text);
  }

  @ParameterizedTest
  @CsvSource({
    "trm59800.00 none, TRM59800.00     NONE, SAME",
    "TRM59800.00, TRM59800.00     SCIS, SAME",
    "TRM59800.00 NONE, TRM59800.00, SAME",
    "TRM59800.00 SCIS, TRM59800.00, DIFFERENT",
    "TRM59800.00 SCIS, TRM59800.00     NONE, DIFFERENT",
    "TRM59800, TRM59800.00     NONE, DIFFERENT",
    "TRM59800.00, ADVNULLANTENNA, DIFFERENT",
    "TRM59800.00, '', NOT_SENT"
  })
  void antennasAreComparedByModelAndRadome(String expected, String sent, Verdict verdict) {
    assertThat(
            compare(
                    new Expectation(null, null, expected, ""),
                    StationMetadata.UNKNOWN.withAntenna(sent, ""))
                .antenna())
        .isEqualTo(verdict);
  }

  @ParameterizedTest
  @CsvSource({
    "Sept PolaRx5, SEPT POLARX5, SAME",
    "SEPT POLARX5, SEPT POLARX5TR, DIFFERENT",
    "JAVAD TRE_G3TH DELTA, JAVAD TRE_G3TH DELTA-3, SAME"
  })
  void receiversAreComparedAsFarAsSinexSpellsThem(String expected, String sent, Verdict verdict) {
    assertThat(
            compare(
                    new Expectation(null, null, "", expected),
                    StationMetadata.UNKNOWN.withReceiver(sent, "", ""))
                .receiver())
        .isEqualTo(verdict);
  }

  @Test
  void whatAStreamDoesNotSendIsSaidAndNeverTheSame() {
    Expectation all = new Expectation(MARKER.origin(), new Enu(0, 0, 1), "A", "R");
    assertThat(compare(all, StationMetadata.UNKNOWN).notes())
        .singleElement()
        .asString()
        .endsWith("position, antenna height, antenna, receiver.");
  }

  @Test
  void aHeadersPositionIsOnlyNotedButItsHeightOfZeroIsWrong() {
    MetadataComparison comparison =
        compare(
            new Expectation(MARKER.origin(), new Enu(0, 0, 0.43), "", ""),
            StationMetadata.UNKNOWN.withPosition(MARKER.origin(), Enu.ZERO).withApproximate(true));
    assertThat(comparison.positionFault()).isEmpty();
    assertThat(comparison.notes()).singleElement().asString().contains("header's", "left out");
    assertThat(comparison.equipmentFaults())
        .containsExactly("the antenna height is 0 m, but 0.43 m is expected");
  }

  private static MetadataComparison compare(Expectation expected, StationMetadata declared) {
    return new MetadataComparison(StationSettings.DEFAULT.withExpected(expected), declared);
  }
}
