package io.epochwatch.serve.alert;

/**
 * The descriptive text of an alert, which goes into its notifications. It plays the part of an
 * alert's annotations in Prometheus, and is fixed when the alert fires.
 *
 * @param caster the caster that is down, or the station's caster; otherwise empty
 * @param title the incident's title; otherwise empty
 * @param evidence what was observed, in plain words, which may quote a station or a caster
 * @param simulated whether all affected stations are simulated
 */
public record AlertDetails(String caster, String title, String evidence, boolean simulated) {
  static AlertDetails of(String evidence) {
    return new AlertDetails("", "", evidence, false);
  }
}
