package io.epochwatch.events;

import java.util.Locale;

/** A constant of one of this library's enums, such as a state or a cause. */
public interface JsonConstant {
  String name();

  /** The name in JSON, metrics and the API, such as {@code warming_up}. */
  default String jsonName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
