package io.epochwatch.ingest;

import io.epochwatch.config.StationOptions;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.StationSettings;
import io.epochwatch.survey.CoordinatesFile;
import io.epochwatch.survey.Survey;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives each station the surveyed position and equipment from its row in the configured coordinates
 * file, as the values that it is expected to send. The rows are matched anew whenever the list of
 * stations is made, since patterns find stations over time. A value under a station's {@code
 * expect} wins over the file's.
 */
final class SurveyedSources {
  private static final Logger LOG = LoggerFactory.getLogger(SurveyedSources.class);

  private final Survey survey;
  private List<String> logged = List.of();

  SurveyedSources(@Nullable Path file) {
    survey = file == null ? Survey.NONE : CoordinatesFile.read(file);
  }

  /**
   * Replaces each source that has a row.
   *
   * @param allKnown whether every sourcetable has been read, so that a row without a station is
   *     worth a warning
   */
  void apply(Map<String, Source> sources, boolean allKnown) {
    Survey.Match match =
        survey.match(
            sources.values().stream()
                .filter(source -> !source.options().ephemeridesOnly())
                .map(Source::name)
                .toList());
    if (allKnown) {
      match.warnings().stream().filter(text -> !logged.contains(text)).forEach(LOG::warn);
      logged = match.warnings();
    }
    sources.replaceAll((name, source) -> withExpected(source, match.of(name)));
  }

  /** The file's own warnings, and those of matching it if all stations are known. */
  List<String> warnings(@Nullable List<String> allStations) {
    return allStations == null ? survey.warnings() : survey.match(allStations).warnings();
  }

  private static Source withExpected(Source source, Expectation row) {
    StationOptions options = source.options();
    StationSettings settings = options.settings();
    return row.isEmpty()
        ? source
        : source.withOptions(
            options.withSettings(settings.withExpected(settings.expected().orElse(row))));
  }
}
