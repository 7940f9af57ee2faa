package io.epochwatch.events;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fault that several stations share, such as a jammer or a faulty satellite, has opened, changed
 * or closed. These are the values of {@code gnss.incidents}.
 *
 * @param incident the incident's id, which is the same in all its events and is their Kafka key
 * @param since when the fault began
 * @param satellite the faulty satellite, if that is the kind
 * @param bands the jammed bands, such as {@code L1}; empty unless the kind is interference
 * @param caster the caster that is down, if that is the kind
 * @param title a short heading, such as "Interference on L1"
 * @param text the evidence in one sentence
 * @param stations those affected now or, in the closing event, at any time
 * @param region where the stations are, for interference and the ionosphere
 * @param explains the stations' problems that are the incident's doing
 */
public record IncidentEvent(
    Envelope envelope,
    String incident,
    Kind kind,
    State state,
    Instant since,
    Severity severity,
    Realm realm,
    @Nullable String satellite,
    List<String> bands,
    @Nullable String caster,
    String title,
    String text,
    List<String> stations,
    @Nullable Region region,
    List<Explained> explains)
    implements GnssEvent {
  /** What the fault is. */
  public enum Kind implements JsonConstant {
    SATELLITE,
    INTERFERENCE,
    IONOSPHERE,
    SUN,
    CASTER,
    /** A kind of a later release. The title and the text still describe it. */
    UNKNOWN
  }

  /** An incident opens once, may change any number of times, and closes once. */
  public enum State implements JsonConstant {
    OPEN,
    CHANGED,
    CLOSED,
    /** A state of a later release. */
    UNKNOWN
  }

  /** The severity of the matching alert. */
  public enum Severity implements JsonConstant {
    CRITICAL,
    WARNING,
    INFO,
    /** A severity of a later release. */
    UNKNOWN
  }

  /** A circle on the Earth that holds the stations. */
  public record Region(double latitudeDegrees, double longitudeDegrees, double radiusKilometers) {
    static Region read(Fields json) {
      return new Region(
          json.number("latitudeDegrees"),
          json.number("longitudeDegrees"),
          json.number("radiusKilometers"));
    }
  }

  /**
   * A kind of station problem that the incident explains.
   *
   * @param causeName the cause as the JSON names it, such as {@code cn0_drop_band}
   * @param subject the band, signal or system, or null for any
   * @param except the stations where this problem has a local cause
   */
  public record Explained(
      HealthEvent.Cause cause, String causeName, @Nullable String subject, List<String> except) {
    static Explained read(Fields json) {
      return new Explained(
          json.constant("cause", HealthEvent.Cause.UNKNOWN),
          json.text("cause"),
          json.optionalText("subject"),
          json.texts("except"));
    }
  }

  static IncidentEvent read(Envelope envelope, Fields json) {
    return new IncidentEvent(
        envelope,
        json.text("incident"),
        json.constant("kind", Kind.UNKNOWN),
        json.constant("state", State.UNKNOWN),
        json.instant("since"),
        json.constant("severity", Severity.UNKNOWN),
        json.constant("realm", Realm.UNKNOWN),
        json.optionalText("satellite"),
        json.texts("bands"),
        json.optionalText("caster"),
        json.text("title"),
        json.text("text"),
        json.texts("stations"),
        json.optionalObject("region", Region::read),
        json.list("explains", Explained::read));
  }
}
