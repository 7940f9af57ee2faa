package io.epochwatch.config;

import io.epochwatch.text.Keyed;

/**
 * The severity of an alert, as in the {@code severity} label of the alert rules. The constants are
 * in rising order, and a webhook is configured with the lowest one that it wants.
 */
public enum Severity implements Keyed {
  INFO,
  WARNING,
  CRITICAL
}
