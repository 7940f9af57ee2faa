package io.epochwatch.serve.alert;

/**
 * What a message says of an alert.
 *
 * @param caster of a station, or the caster itself; else empty
 * @param title of an incident; else empty
 * @param evidence in plain words, which may quote a station or a caster
 * @param simulated whether all of its stations are
 */
public record AlertDetails(String caster, String title, String evidence, boolean simulated) {
  static AlertDetails of(String evidence) {
    return new AlertDetails("", "", evidence, false);
  }
}
