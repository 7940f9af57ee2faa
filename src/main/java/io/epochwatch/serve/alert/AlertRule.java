package io.epochwatch.serve.alert;

import static io.epochwatch.config.Severity.CRITICAL;
import static io.epochwatch.config.Severity.INFO;
import static io.epochwatch.config.Severity.WARNING;

import io.epochwatch.config.Severity;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.event.Cause;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The alerts that Epochwatch can send without Prometheus. Each has the same name, severity and hold
 * time as its rule in {@code k8s/base/rules.yaml}, and {@code AlertScenariosTest} checks that both
 * fire alike. The conditions are in {@link StationConditions} and {@link PipelineConditions}.
 */
public enum AlertRule {
  CASTER_DOWN("CasterDown", Scope.CASTER, CRITICAL, 30),
  STATION_DOWN("StationDown", Scope.STATION, CRITICAL, 30),
  STATION_MOVED("StationMoved", Scope.STATION, CRITICAL, 30),
  STATION_POSITION_WRONG("StationPositionWrong", Scope.STATION, CRITICAL, 60),
  STATION_UNUSABLE("StationUnusable", Scope.STATION, CRITICAL, 30),
  STATION_COORDINATES("StationCoordinates", Scope.STATION, WARNING, 60),
  STATION_DEGRADED("StationDegraded", Scope.STATION, WARNING, 60),
  INTERFERENCE("Interference", Scope.INCIDENT, WARNING, 0),
  SKY_INCIDENT("SkyIncident", Scope.INCIDENT, INFO, 0),
  STATIONS_STALE("EpochwatchStationsStale", Scope.PIPELINE, CRITICAL, 30),
  NO_STATIONS("EpochwatchNoStations", Scope.PIPELINE, CRITICAL, 120),
  INCIDENTS_STALLED("EpochwatchIncidentsStalled", Scope.PIPELINE, WARNING, 120),
  PROCESSOR_LAGGING("EpochwatchProcessorLagging", Scope.PIPELINE, WARNING, 120),
  PARTITION_STALLED("EpochwatchPartitionStalled", Scope.PIPELINE, WARNING, 30),
  LOSING_EPOCHS("EpochwatchLosingEpochs", Scope.PIPELINE, WARNING, 60),
  UNUSABLE_RECORDS("EpochwatchUnusableRecords", Scope.PIPELINE, WARNING, 60),
  SOURCETABLE_FAILING("EpochwatchSourcetableFailing", Scope.PIPELINE, WARNING, 1_800),
  NOTIFICATIONS_FAILING("EpochwatchNotificationsFailing", Scope.PIPELINE, WARNING, 600),
  CONFIG_REFUSED("EpochwatchConfigRefused", Scope.PIPELINE, WARNING, 30);

  /** What an alert is about. */
  public enum Scope {
    STATION,
    CASTER,
    INCIDENT,
    PIPELINE
  }

  /** Equal to Alertmanager's {@code group_interval} for critical alerts in our configuration. */
  private static final Duration LONGEST_CLEARING = Duration.ofSeconds(30);

  private final String alertName;
  private final Scope scope;
  private final Severity severity;
  private final Duration hold;

  AlertRule(String alertName, Scope scope, Severity severity, int holdSeconds) {
    this.alertName = alertName;
    this.scope = scope;
    this.severity = severity;
    this.hold = Duration.ofSeconds(holdSeconds);
  }

  /** Returns the rule that alerts on a station's problem with this cause and subject. */
  public static AlertRule ofProblem(String cause, String subject) {
    if (cause.equals(Cause.STREAM_DOWN.key())) {
      return STATION_DOWN;
    } else if (cause.equals(Cause.POSITION_SHIFT.key())) {
      return STATION_MOVED;
    } else if (cause.equals(Cause.UNUSABLE_STREAM.key()) && subject.isEmpty()) {
      // A stream that was never usable has a subject, and is only a warning.
      return STATION_UNUSABLE;
    }
    return cause.equals(Cause.WRONG_POSITION.key()) ? STATION_POSITION_WRONG : STATION_DEGRADED;
  }

  public static AlertRule ofIncident(IncidentKind kind) {
    return switch (kind) {
      case CASTER -> CASTER_DOWN;
      case INTERFERENCE -> INTERFERENCE;
      case SATELLITE, IONOSPHERE, SUN -> SKY_INCIDENT;
    };
  }

  static @Nullable AlertRule find(String constant) {
    for (AlertRule rule : values()) {
      if (rule.name().equals(constant)) {
        return rule;
      }
    }
    return null;
  }

  public String alertName() {
    return alertName;
  }

  public Scope scope() {
    return scope;
  }

  public Severity severity() {
    return severity;
  }

  /**
   * How long the condition must last without a break before the alert fires: {@code for} in PromQL.
   */
  public Duration hold() {
    return hold;
  }

  /**
   * How long the condition must be gone before the alert is resolved. It is zero for an incident,
   * which has already waited before it closes.
   */
  Duration resolveDelay() {
    return hold.compareTo(LONGEST_CLEARING) < 0 ? hold : LONGEST_CLEARING;
  }
}
