package io.epochwatch.config;

import io.epochwatch.text.Keyed;

/** As the alert rules label it, the mildest first. */
public enum Severity implements Keyed {
  INFO,
  WARNING,
  CRITICAL
}
