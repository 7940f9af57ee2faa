package io.epochwatch.serve.alert;

/**
 * The identity of an alert: its rule and what it is about. It plays the part of an alert's label
 * set in Prometheus, so two equal values are the same alert.
 *
 * @param about the name of the station, caster or notify entry, or the incident's id; empty if the
 *     rule has none
 * @param cause the cause of a degraded station's problem; empty for other rules
 * @param subject the system, signal or band of that problem; empty if it has none
 */
public record Alert(AlertRule rule, String about, String cause, String subject) {
  static Alert of(AlertRule rule, String about) {
    return new Alert(rule, about, "", "");
  }
}
