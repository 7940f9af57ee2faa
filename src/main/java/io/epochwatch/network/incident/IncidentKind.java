package io.epochwatch.network.incident;

import io.epochwatch.text.Keyed;

/** The causes that an incident can have, each with the severity of its alert. */
public enum IncidentKind implements Keyed {
  SATELLITE("info"),
  INTERFERENCE("warning"),
  IONOSPHERE("info"),
  SUN("info"),
  CASTER("critical");

  private final String severity;

  IncidentKind(String severity) {
    this.severity = severity;
  }

  /** As the alert rules label it: {@code critical}, {@code warning} or {@code info}. */
  public String severity() {
    return severity;
  }

  /** Whether a person can do something about it. The other kinds only inform. */
  public boolean needsPerson() {
    return !severity.equals("info");
  }
}
