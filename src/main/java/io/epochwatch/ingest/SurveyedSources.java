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
 * Tells each station which position and equipment it is expected to broadcast. The values come from
 * the CSV or SINEX file that the configuration names under {@code coordinates}.
 *
 * <p>The file's rows are matched to the stations by name. This is repeated whenever the list of
 * stations is rebuilt, because a mountpoint wildcard such as {@code *DEU0} can find new stations at
 * any time. If the configuration also gives a value under a station's {@code expect} key, that
 * value overrides the one in the file.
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
