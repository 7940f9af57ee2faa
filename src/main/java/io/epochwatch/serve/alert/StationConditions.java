package io.epochwatch.serve.alert;

import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.count.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.serve.network.Incidents;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationCondition;
import io.epochwatch.serve.network.StationView;
import io.epochwatch.station.LinkState;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Evaluates the conditions of the alert rules about stations, casters and incidents, at one moment.
 * {@link AlertEngine} creates one for each evaluation. A shared cause suppresses the alerts of
 * single stations, so that a caster's outage or a jammer is one alert.
 */
final class StationConditions {
  /**
   * A caster is down when at least this share of its stations have failed, and at least {@link
   * #CASTER_STATIONS} of them.
   */
  private static final double CASTER_SHARE = 0.8;

  private static final int CASTER_STATIONS = 2;

  /**
   * While an incident blames the caster, it is enough that more than this share of the incident's
   * stations have failed.
   */
  private static final double INCIDENT_SHARE = 0.5;

  private final Network network;
  private final long nowMillis;
  private final Incidents incidents;
  private final List<Incident> open;
  private final Map<String, StationView> stations = new HashMap<>();
  private final Map<String, List<StationView>> byCaster = new TreeMap<>();
  private final Predicate<Alert> firing;
  private final Predicate<String> casterWasDown;
  private final List<ActiveCondition> conditions = new ArrayList<>();

  /**
   * Evaluates the conditions on the network's present state.
   *
   * @param firing whether an alert is already firing, and is not silenced
   * @param casterWasDown whether a caster's recent outage still suppresses StationDown
   */
  StationConditions(Network network, Predicate<Alert> firing, Predicate<String> casterWasDown) {
    this.network = network;
    this.firing = firing;
    this.casterWasDown = casterWasDown;
    nowMillis = network.nowMillis();
    incidents = network.incidents();
    open = incidents.isCurrent() ? incidents.open() : List.of();
    for (StationView view : network.stations()) {
      if (view.condition() != StationCondition.ENDED) {
        stations.put(name(view), view);
        byCaster.computeIfAbsent(caster(view), unused -> new ArrayList<>()).add(view);
      }
    }
    byCaster.forEach(this::checkCaster);
    open.forEach(this::checkIncident);
  }

  List<ActiveCondition> conditions() {
    return conditions;
  }

  /** Whether the data that could show the alert's end is missing. The alert then keeps firing. */
  boolean cannotVerify(Alert alert) {
    return switch (alert.rule().scope()) {
      case PIPELINE -> false;
      case INCIDENT ->
          !incidents.isCurrent()
              || (!stations.isEmpty()
                  && stations.values().stream().noneMatch(StationView::isFresh));
      case CASTER -> {
        List<StationView> own = byCaster.getOrDefault(alert.about(), List.of());
        yield own.stream().anyMatch(view -> !view.isFresh())
            && own.stream().allMatch(view -> !view.isFresh() || isDown(view));
      }
      case STATION -> {
        StationView view = stations.get(alert.about());
        yield view != null && (!view.isFresh() || isDown(view));
      }
    };
  }

  /** Whether its station or caster has been removed, or was a file that has ended. */
  boolean isGone(Alert alert) {
    return switch (alert.rule().scope()) {
      case STATION -> !stations.containsKey(alert.about());
      case CASTER -> !byCaster.containsKey(alert.about());
      case INCIDENT, PIPELINE -> false;
    };
  }

  private void checkCaster(String caster, List<StationView> all) {
    List<StationView> seen = all.stream().filter(StationView::isFresh).toList();
    // Planned work at some stations is no sign that their caster has failed.
    boolean outage = addOutage(caster, seen.stream().filter(view -> !isSilenced(view)).toList());
    if (!outage) {
      addSilencedOutage(caster, seen);
    }
    Alert alert = Alert.of(AlertRule.CASTER_DOWN, caster);
    boolean covered = outage || casterWasDown.test(caster);
    boolean muted = firing.test(alert);
    for (StationView view : seen) {
      if (isDown(view) && !covered) {
        addStationDown(view);
      }
      view.problems().forEach(problem -> checkProblem(view, problem, muted));
      // A warning keeps firing between the episodes of a recurring problem, so it is sent once.
      view.recurringProblems().stream()
          .filter(
              problem ->
                  AlertRule.ofProblem(problem.cause(), problem.subject())
                      == AlertRule.STATION_DEGRADED)
          .forEach(problem -> checkProblem(view, problem, muted));
      checkCoordinates(view);
    }
  }

  /** Adds CasterDown if enough of these stations have failed, and returns whether they have. */
  private boolean addOutage(String caster, List<StationView> seen) {
    List<StationView> failing = seen.stream().filter(StationConditions::isFailing).toList();
    boolean outage = isOutage(caster, failing, seen.size());
    if (outage) {
      addCasterDown(caster, failing, seen.size());
    }
    return outage;
  }

  /**
   * Adds an outage that rests on silenced stations. It is muted, but keeps the caster from seeming
   * back.
   */
  private void addSilencedOutage(String caster, List<StationView> seen) {
    List<StationView> failing = seen.stream().filter(StationConditions::isFailing).toList();
    if (isOutage(caster, failing, seen.size())) {
      addCasterDown(caster, failing.stream().filter(this::isSilenced).toList(), seen.size());
    }
  }

  private void addCasterDown(String caster, List<StationView> failing, int seen) {
    List<String> names = failing.stream().map(StationConditions::name).toList();
    AlertDetails details = new AlertDetails(caster, "", links(failing, seen), areSimulated(names));
    conditions.add(
        new ActiveCondition(
            Alert.of(AlertRule.CASTER_DOWN, caster), details, names, silentMillis(failing)));
  }

  private boolean isSilenced(StationView view) {
    return network.silence(name(view)) != null;
  }

  private boolean isOutage(String caster, List<StationView> failing, int seen) {
    if (caster.isEmpty() || failing.stream().noneMatch(StationConditions::isDown)) {
      return false;
    }
    return (failing.size() >= CASTER_STATIONS && failing.size() >= CASTER_SHARE * seen)
        || open.stream()
            .filter(one -> one.kind() == IncidentKind.CASTER && one.subject().equals(caster))
            .anyMatch(one -> failing.size() > INCIDENT_SHARE * one.stations().size());
  }

  private void addStationDown(StationView view) {
    String evidence =
        view.problems().stream()
            .filter(
                problem ->
                    AlertRule.ofProblem(problem.cause(), problem.subject())
                        == AlertRule.STATION_DOWN)
            .map(ProblemStatus::text)
            .findFirst()
            .orElse("");
    conditions.add(
        new ActiveCondition(
            Alert.of(AlertRule.STATION_DOWN, name(view)),
            details(view, evidence),
            List.of(name(view)),
            silentMillis(List.of(view))));
  }

  /**
   * StationDegraded is suppressed while an incident explains the problem, or the station or its
   * caster is down, unless it is already firing.
   */
  private void checkProblem(StationView view, ProblemStatus problem, boolean casterIsDown) {
    AlertRule rule = AlertRule.ofProblem(problem.cause(), problem.subject());
    Alert alert = Alert.of(rule, name(view));
    if (rule == AlertRule.STATION_DOWN) {
      return;
    } else if (rule == AlertRule.STATION_DEGRADED) {
      alert = new Alert(rule, name(view), problem.cause(), problem.subject());
      boolean explained =
          open.stream()
              .anyMatch(one -> one.explains(name(view), problem.cause(), problem.subject()));
      if ((explained || casterIsDown || isDown(view)) && !firing.test(alert)) {
        return;
      }
    }
    conditions.add(new ActiveCondition(alert, details(view, problem.text()), List.of(name(view))));
  }

  /**
   * StationCoordinates is suppressed while the station is down, or a critical alert already says
   * that its position is wrong, unless it is already firing.
   */
  private void checkCoordinates(StationView view) {
    String failure = network.coordinates().failure(name(view));
    if (failure == null) {
      return;
    }
    Alert alert = Alert.of(AlertRule.STATION_COORDINATES, name(view));
    boolean alreadyTold =
        view.problems().stream()
            .map(problem -> AlertRule.ofProblem(problem.cause(), problem.subject()))
            .anyMatch(
                rule ->
                    rule == AlertRule.STATION_MOVED || rule == AlertRule.STATION_POSITION_WRONG);
    if (!(alreadyTold || isDown(view)) || firing.test(alert)) {
      conditions.add(new ActiveCondition(alert, details(view, failure), List.of(name(view))));
    }
  }

  /** An incident of a caster has no alert of its own, since it raises CasterDown. */
  private void checkIncident(Incident incident) {
    if (incident.kind() != IncidentKind.CASTER) {
      // A recording's times cannot be compared with the wall clock.
      long untilMillis =
          incident.realm() == DataOrigin.LIVE ? nowMillis : incident.time().toEpochMilli();
      conditions.add(
          new ActiveCondition(
              Alert.of(AlertRule.ofIncident(incident.kind()), incident.id()),
              new AlertDetails(
                  "", incident.title(), incident.text(), areSimulated(incident.stations())),
              incident.stations(),
              Math.max(0, untilMillis - incident.since().toEpochMilli())));
    }
  }

  private static String links(List<StationView> failing, int seen) {
    Map<String, Integer> counts = new TreeMap<>();
    failing.forEach(view -> counts.merge(view.status().link().state(), 1, Integer::sum));
    return "No data from %s of its %s. Links: %s"
        .formatted(
            Text.count(failing.size()),
            Text.count(seen, "station"),
            counts.entrySet().stream()
                .map(each -> each.getValue() + " " + each.getKey().replace('_', ' '))
                .collect(Collectors.joining(", ")));
  }

  /** How long the station that stopped last has been silent. */
  private static long silentMillis(List<StationView> views) {
    return views.stream()
        .filter(StationConditions::isDown)
        .mapToLong(view -> Math.round(1_000 * view.status().link().silentSeconds()))
        .min()
        .orElse(0);
  }

  private boolean areSimulated(List<String> names) {
    return !names.isEmpty()
        && names.stream().map(stations::get).allMatch(v -> v != null && v.status().simulated());
  }

  private static AlertDetails details(StationView view, String evidence) {
    return new AlertDetails(caster(view), "", evidence, view.status().simulated());
  }

  /**
   * A broken link counts at once, because a station with a long interval takes minutes to be down.
   */
  private static boolean isFailing(StationView view) {
    return isDown(view) || !view.status().link().state().equals(LinkState.UP.key());
  }

  private static boolean isDown(StationView view) {
    return view.condition() == StationCondition.DOWN;
  }

  private static String name(StationView view) {
    return view.status().station();
  }

  private static String caster(StationView view) {
    return view.status().link().caster();
  }
}
