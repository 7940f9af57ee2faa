package io.epochwatch.config;

/**
 * A password, token or other secret from the configuration. Its {@code toString()} prints stars, so
 * that it cannot reach a log or a message by accident.
 */
public record Secret(String value) {
  @Override
  public String toString() {
    return "***";
  }
}
