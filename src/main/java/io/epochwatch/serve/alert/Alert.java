package io.epochwatch.serve.alert;

/**
 * What tells one alert from another, as its labels do in Prometheus.
 *
 * @param about the station, the caster, the incident's id or a notify entry; else empty
 * @param cause of a degraded station's problem; else empty
 * @param subject of that problem
 */
public record Alert(AlertRule rule, String about, String cause, String subject) {
  static Alert of(AlertRule rule, String about) {
    return new Alert(rule, about, "", "");
  }
}
