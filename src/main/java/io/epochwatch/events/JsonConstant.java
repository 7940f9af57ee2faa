package io.epochwatch.events;

import java.util.Locale;

/**
 * Implemented by this library's enums, such as the states and the causes, to give each constant the
 * lower-case name that it has in an event's JSON.
 */
public interface JsonConstant {
  String name();

  /** The name in JSON, metrics and the API, such as {@code warming_up}. */
  default String jsonName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
