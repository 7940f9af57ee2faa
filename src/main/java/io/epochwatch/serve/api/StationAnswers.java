package io.epochwatch.serve.api;

import static io.epochwatch.serve.api.Answers.rounded;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.epochwatch.advice.Advice;
import io.epochwatch.advice.MissingInput;
import io.epochwatch.advice.Runbook;
import io.epochwatch.kafka.silence.Silence;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.serve.alert.AlertRule;
import io.epochwatch.serve.coordinates.Coordinates;
import io.epochwatch.serve.network.Incidents;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.RecentValues;
import io.epochwatch.serve.network.RecentValues.Series;
import io.epochwatch.serve.network.StationCondition;
import io.epochwatch.serve.network.StationOverview;
import io.epochwatch.serve.network.StationView;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The answers of the routes under {@code /api/v1/stations}, as records that Jackson writes. The
 * components' names are the published JSON fields, which docs/reference/api.md describes.
 */
final class StationAnswers {
  private StationAnswers() {}

  /** All stations in brief, and the number of stations in each state. */
  record StationList(Map<String, Long> counts, List<Summary> stations) {
    static StationList of(Network network) {
      List<StationView> views = network.stations();
      Map<String, Long> counts = new LinkedHashMap<>();
      for (StationCondition condition : StationCondition.values()) {
        counts.put(
            condition.key(), views.stream().filter(view -> view.condition() == condition).count());
      }
      return new StationList(
          counts, views.stream().map(view -> Summary.of(view, network)).toList());
    }
  }

  /** One station in full. */
  record Detail(
      @JsonUnwrapped Summary summary,
      List<MissingInput.ChecksOff> checksOff,
      List<String> notes,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Advice coordinateAdvice,
      StationStatus status) {
    static Detail of(StationView view, Network network) {
      Summary summary = Summary.of(view, network);
      return new Detail(
          summary,
          MissingInputs.of(view).stream().map(MissingInput::inMonitor).toList(),
          StationNotes.of(view),
          summary.coordinateProblem() == null ? null : Runbook.ofFailedGrade("coordinates"),
          view.status());
    }
  }

  /** A station's problem, with the id of the incident that explains it, if there is one. */
  record Problem(
      @JsonUnwrapped StationStatus.ProblemStatus problem,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String incident,
      String severity,
      Advice advice) {
    static Problem of(String station, StationStatus.ProblemStatus problem, Incidents incidents) {
      Incident incident = incidents.explaining(station, problem.cause(), problem.subject());
      return new Problem(
          problem,
          incident == null ? null : incident.id(),
          AlertRule.ofProblem(problem.cause(), problem.subject()).severity().key(),
          Runbook.ofCause(problem.cause()).forStation(station));
    }
  }

  /** One station in brief: a row of the status page's table. */
  record Summary(
      String station,
      boolean simulated,
      String state,
      @Nullable String since,
      @Nullable Long stateSeconds,
      @Nullable BigDecimal ageSeconds,
      List<Problem> problems,
      List<String> missing,
      String caster,
      String link,
      String linkDetail,
      String receiver,
      String antenna,
      @Nullable BigDecimal latitudeDegrees,
      @Nullable BigDecimal longitudeDegrees,
      boolean current,
      @Nullable BigDecimal satellites,
      @Nullable BigDecimal upperCn0DbHz,
      @Nullable BigDecimal lowerCn0DbHz,
      @Nullable BigDecimal multipathMeters,
      @Nullable BigDecimal longMultipathMeters,
      @Nullable BigDecimal latencySeconds,
      @Nullable BigDecimal completeness,
      @Nullable BigDecimal rotiTecuPerMinute,
      String coordinateVerdict,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String coordinateProblem,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable SilenceSpan silence) {
    static Summary of(StationView view, Network network) {
      StationStatus status = view.status();
      StationStatus.Place place = status.place();
      Silence silence = network.silence(status.station());
      Coordinates.Latest coordinates = network.coordinates().latest(status);
      StationOverview figures = StationOverview.of(view);
      return new Summary(
          status.station(),
          status.simulated(),
          view.condition().key(),
          view.since(),
          view.stateSeconds(),
          rounded(view.ageSeconds(), 3),
          view.problems().stream()
              .map(problem -> Problem.of(status.station(), problem, network.incidents()))
              .toList(),
          MissingInputs.of(view).stream().map(MissingInput::key).toList(),
          status.link().caster(),
          status.link().state(),
          status.link().detail(),
          status.equipment().receiverType(),
          status.equipment().antennaType(),
          place == null ? null : rounded(place.latitudeDegrees(), 4),
          place == null ? null : rounded(place.longitudeDegrees(), 4),
          view.hasCurrentValues(),
          rounded(figures.satellites(), 0),
          rounded(figures.upperCn0DbHz(), 1),
          rounded(figures.lowerCn0DbHz(), 1),
          rounded(figures.multipathMeters(), 3),
          rounded(figures.longMultipathMeters(), 3),
          rounded(figures.latencySeconds(), 3),
          rounded(figures.completeness(), 4),
          view.hasCurrentValues() ? rounded(status.rotiTecuPerMinute(), 2) : null,
          (coordinates == null ? Verdict.UNKNOWN : coordinates.verdict()).key(),
          network.coordinates().failure(status.station()),
          silence == null ? null : SilenceSpan.of(silence));
    }
  }

  /** A station's last half hour, as lists of equal length with null for a step without data. */
  record Trends(
      String station,
      int stepSeconds,
      List<Long> unixSeconds,
      List<@Nullable BigDecimal> satellites,
      List<@Nullable BigDecimal> upperCn0DbHz,
      List<@Nullable BigDecimal> lowerCn0DbHz,
      List<@Nullable BigDecimal> multipathMeters,
      List<@Nullable BigDecimal> shortMultipathMeters,
      List<@Nullable BigDecimal> longMultipathMeters,
      List<@Nullable BigDecimal> latencySeconds,
      List<@Nullable BigDecimal> slips,
      List<@Nullable BigDecimal> missedEpochs) {
    static Trends of(String station, RecentValues recent) {
      List<@Nullable BigDecimal> shortMeters = values(recent, Series.SHORT_MULTIPATH, 3);
      List<@Nullable BigDecimal> longMeters = values(recent, Series.LONG_MULTIPATH, 3);
      List<@Nullable BigDecimal> eitherMeters = new ArrayList<>();
      for (int step = 0; step < longMeters.size(); step++) {
        eitherMeters.add((longMeters.get(step) == null ? shortMeters : longMeters).get(step));
      }
      return new Trends(
          station,
          RecentValues.STEP_SECONDS,
          LongStream.rangeClosed(recent.firstStep(), recent.lastStep())
              .mapToObj(step -> step * RecentValues.STEP_SECONDS)
              .toList(),
          values(recent, Series.SATELLITES, 0),
          values(recent, Series.UPPER_CN0, 1),
          values(recent, Series.LOWER_CN0, 1),
          eitherMeters,
          shortMeters,
          longMeters,
          values(recent, Series.LATENCY, 3),
          values(recent, Series.SLIPS, 0),
          values(recent, Series.MISSED_EPOCHS, 0));
    }

    private static List<@Nullable BigDecimal> values(
        RecentValues recent, Series series, int decimals) {
      List<@Nullable BigDecimal> values = new ArrayList<>();
      for (long step = recent.firstStep(); step <= recent.lastStep(); step++) {
        values.add(rounded(recent.value(series, step), decimals));
      }
      return values;
    }
  }

  /** A station's sky baseline, which is already JSON. Its published name is {@code memory}. */
  record Sky(String station, @JsonRawValue @Nullable String memory) {}
}
