package io.epochwatch.config;

/** Text that no log or message may show. */
public record Secret(String value) {
  @Override
  public String toString() {
    return "***";
  }
}
