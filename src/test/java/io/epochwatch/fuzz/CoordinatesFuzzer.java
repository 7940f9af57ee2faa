package io.epochwatch.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.count.status.ExpectedStatus;
import io.epochwatch.qc.measure.metadata.MetadataComparison;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.StationSettings;
import io.epochwatch.survey.CoordinatesFile;
import io.epochwatch.survey.Survey;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;

/**
 * Jazzer target for coordinates files in CSV. Each row that is read must be found by its name, lie
 * on the ground, and be comparable with a station. A refusal must name the file.
 */
public final class CoordinatesFuzzer {
  private static final StationMetadata DECLARED =
      new StationMetadata(
          "R", "", "", "A NONE", "", new Vector3(3924687.7, 301132.8, 5001910.8), new Enu(0, 0, 1));

  private CoordinatesFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Survey survey;
    try {
      survey = CoordinatesFile.read("file", new ByteArrayInputStream(input));
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).startsWith("file");
      return;
    }
    assertThat(survey.rows()).isNotEmpty();
    for (Survey.Row row : survey.rows()) {
      Expectation expected = survey.match(List.of(row.name())).of(row.name());
      assertThat(expected).isEqualTo(row.expected());
      if (expected.marker() != null) {
        assertThat(Geodetic.of(expected.marker()).heightMeters()).isBetween(-1_001.0, 10_001.0);
      }
      assertThat(expected.eccentricityOr(DECLARED).length()).isLessThan(200);
      StationSettings settings = StationSettings.DEFAULT.withExpected(expected);
      assertThat(ExpectedStatus.of(settings, DECLARED) == null).isEqualTo(expected.isEmpty());
      assertThat(new MetadataComparison(settings, DECLARED).positionFault()).doesNotContain("NaN");
    }
  }
}
