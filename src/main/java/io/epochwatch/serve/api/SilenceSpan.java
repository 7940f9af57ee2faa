package io.epochwatch.serve.api;

import io.epochwatch.kafka.silence.Silence;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * A span of time in which a station's alerts are held back (a silence), with its reason, as the API
 * gives it. The times are UTC, to the second.
 */
record SilenceSpan(String from, String to, String reason) {
  static SilenceSpan of(Silence silence) {
    return within(silence, silence.from(), silence.until());
  }

  /** The part of a silence that lies between two times. */
  static SilenceSpan within(Silence silence, Instant from, Instant to) {
    return new SilenceSpan(
        seconds(silence.from().isAfter(from) ? silence.from() : from),
        seconds(silence.until().isBefore(to) ? silence.until() : to),
        silence.reason());
  }

  private static String seconds(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
