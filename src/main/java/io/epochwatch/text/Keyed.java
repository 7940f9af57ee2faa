package io.epochwatch.text;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An enum whose constants are published in lower case, such as {@code warming_up}: in JSON, in
 * metric labels and in the configuration.
 */
public interface Keyed {
  String name();

  /** Such as {@code warming_up}. */
  default String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  static <E extends Enum<E> & Keyed> @Nullable E find(Class<E> type, String key) {
    for (E constant : type.getEnumConstants()) {
      if (constant.key().equals(key)) {
        return constant;
      }
    }
    return null;
  }

  /** As {@link #find}, but an unknown key is an {@link IllegalArgumentException}. */
  static <E extends Enum<E> & Keyed> E parse(Class<E> type, String key) {
    E found = find(type, key);
    if (found == null) {
      throw new IllegalArgumentException("unknown " + type.getSimpleName() + " " + key);
    }
    return found;
  }
}
