package io.epochwatch.config;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.ntrip.HttpProxy;
import org.jspecify.annotations.Nullable;

/**
 * Reads the HTTP proxy setting from the configuration file or from {@code --proxy}. The value is a
 * URL, a mapping with a URL and a login, or {@code none} for a direct connection.
 */
public final class ProxyReader {

  private static final String NONE = "none";

  private ProxyReader() {}

  /** The value of {@code --proxy}; null for a direct connection. */
  public static @Nullable HttpProxy ofFlag(String text) {
    try {
      return text.strip().equalsIgnoreCase(NONE) ? null : HttpProxy.parse(text);
    } catch (BadInputException e) {
      throw new BadInputException("--proxy: " + e.getMessage(), e);
    }
  }

  /** The proxy that this mapping sets, or {@code outer} if it has no {@code proxy} key. */
  static @Nullable HttpProxy in(YamlMapping mapping, @Nullable HttpProxy outer) {
    if (!mapping.has("proxy")) {
      return outer;
    }
    YamlValue value = mapping.require("proxy");
    if (!value.isMapping()) {
      return value.text().equalsIgnoreCase(NONE) ? null : address(value);
    }
    YamlMapping given =
        value.mapping().allow("url", "user", "password", "password-env", "password-file");
    HttpProxy proxy = address(given.require("url"));
    return new HttpProxy(
        proxy.host(), proxy.port(), SecretReader.login(proxy.credentials(), given));
  }

  private static HttpProxy address(YamlValue value) {
    String text = value.text();
    return value.located(() -> HttpProxy.parse(text));
  }
}
